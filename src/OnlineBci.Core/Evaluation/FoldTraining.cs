using OnlineBci.Core.Epochs;
using OnlineBci.Core.Models;
using OnlineBci.Core.Paradigms;
using OnlineBci.Core.Settings;
using OnlineBci.Core.Signals;
using OnlineBci.Core.Training;

namespace OnlineBci.Core.Evaluation;

/// <summary>The training side of a partition, with the models fitted on it. Partitions with the same training side share one.</summary>
internal sealed class FoldTraining(Partition partition, Epoch[] trials, DecoderSettings settings, IReadOnlyList<EegRun> baselines)
{
    private readonly Dictionary<DecoderSettings, Model> _cued = [];
    private Model? _inUse;
    private double _graphShare;

    public TrainingSet Data { get; } = Calibrator.Prepare(partition.Training, partition.Chosen ?? trials, settings);

    /// <summary>The model that <c>calibrate</c> would write: with the baselines and any self-paced threshold.</summary>
    public Model InUse => _inUse ??= baselines.Count == 0 && !settings.SelfPaced ? Cued(settings) : Fit(Data, baselines).Model;

    /// <summary>The graph's share of the evidence in the detector of the settings.</summary>
    public double GraphShare()
    {
        Cued(settings);
        return _graphShare;
    }

    /// <summary>A model from the cued trials alone. <paramref name="relabelled"/> may give them other states.</summary>
    public Model Cued(DecoderSettings wanted, Epoch[]? relabelled = null)
    {
        var data = Data with { Settings = wanted with { SelfPaced = false } };
        if (relabelled is not null)
        {
            return Fit(data with { Epochs = relabelled }, []).Model;
        }

        if (!_cued.TryGetValue(data.Settings, out var model))
        {
            var calibration = Fit(data, []);
            _cued[data.Settings] = model = calibration.Model;
            _graphShare = wanted == settings ? calibration.Branches[0].Share : _graphShare;
        }

        return model;
    }

    private Calibration Fit(TrainingSet data, IReadOnlyList<EegRun> uncued) =>
        InputException.About($"without {partition.LeftOut}", () => Calibrator.Fit(data, uncued));
}
