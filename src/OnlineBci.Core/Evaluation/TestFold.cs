using OnlineBci.Core.Detection;
using OnlineBci.Core.Epochs;
using OnlineBci.Core.Metrics;
using OnlineBci.Core.Models;
using OnlineBci.Core.Numerics;
using OnlineBci.Core.Paradigms;
using OnlineBci.Core.Settings;
using OnlineBci.Core.Signals;
using OnlineBci.Core.Training;

namespace OnlineBci.Core.Evaluation;

/// <summary>The features of one partition, on which any number of detectors can be fitted and tested.</summary>
internal sealed class TestFold
{
    private readonly EegRun _run;
    private readonly Partition _partition;
    private readonly int _index;
    private readonly TrainingSet _training;
    private readonly TrainingSet _test;
    private readonly Dictionary<DecoderSettings, (Model Model, List<Decision> Decisions)> _decoded = [];

    public TestFold(IReadOnlyList<EegRun> runs, Epoch[] trials, DecoderSettings settings, Partition partition, int index)
    {
        _run = runs[partition.TestRun];
        _partition = partition;
        _index = index;
        _training = Calibrator.Prepare(partition.Training, partition.Chosen ?? trials, settings);
        EegRun[] onlyTested = [.. runs.Select((run, i) => i == partition.TestRun ? run : run with { Read = () => [] })];
        _test = TrainingSet.Extract(onlyTested, trials, settings, _training.Montage, everyHop: true);
    }

    /// <summary>Calibrates with these settings, and decodes the test run. <paramref name="trials"/> may give other states.</summary>
    public IEnumerable<ScoredWindow> Judge(DecoderSettings settings, Epoch[]? trials = null)
    {
        var (_, decisions) = Decode(settings with { SelfPaced = false }, trials ?? _training.Epochs, []);
        return Tested(trials ?? _test.Epochs, i => (decisions[i].WindowLlr, decisions[i].Llr, decisions[i].Imagery));
    }

    /// <summary>The same for counting activations, with the baselines and any self-paced threshold.</summary>
    public Activations Timeline(DecoderSettings settings, IReadOnlyList<EegRun> baselines)
    {
        var (model, decisions) = Decode(settings, _training.Epochs, baselines);
        double Margin(int i) => decisions[i].IsDecided ? decisions[i].Llr - model.Threshold : double.NegativeInfinity;
        return new([.. _test.Timeline(Margin, _partition.Tests)], settings.HopSeconds, model.Content.Settings.Hysteresis);
    }

    private (Model Model, List<Decision> Decisions) Decode(DecoderSettings settings, Epoch[] trials, IReadOnlyList<EegRun> baselines)
    {
        var isPlain = baselines.Count == 0 && ReferenceEquals(trials, _training.Epochs);
        if (isPlain && _decoded.TryGetValue(settings, out var known))
        {
            return known;
        }

        var training = _training with { Settings = settings, Epochs = trials };
        var model = InputException.About($"without a part of {_run.Name}", () => Calibrator.Fit(training, baselines)).Model;
        var decoder = new Decoder(model, _run.Layout);
        var decisions = new List<Decision>();
        foreach (var block in _run.Read())
        {
            Cores.ThrowIfCancelled();
            if (block.AfterGap)
            {
                decoder.Reset();
            }

            decisions.AddRange(decoder.Decode(block.Values.Span));
        }

        // From here on, decisions have the indices of the test windows.
        decisions = [.. _test.Windows.Select(window => decisions[window.Number])];
        return isPlain ? _decoded[settings] = (model, decisions) : (model, decisions);
    }

    public IEnumerable<ScoredWindow> JudgeByCspLda()
    {
        var (windowLlrs, llrs) = CspLda.Score(_training, _test);
        return Tested(_test.Epochs, i => (windowLlrs[i], llrs[i], llrs[i] > 0));
    }

    // Flagged windows count too: refusing to decide is no way to a better figure.
    private IEnumerable<ScoredWindow> Tested(Epoch[] trials, Func<int, (double WindowLlr, double Llr, bool Decision)> outcome) =>
        from window in _test.Windows.Index()
        let trial = window.Item.Epoch
        where trial >= 0 && _partition.Tests(trials[trial])
        let judged = outcome(window.Index)
        select new ScoredWindow(trial, trials[trial].State == MentalState.Imagery, judged.WindowLlr, judged.Llr, judged.Decision, _index)
        {
            SinceCue = window.Item.End - trials[trial].Start,
        };
}
