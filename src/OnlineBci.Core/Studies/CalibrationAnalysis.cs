using MathNet.Numerics.Statistics;
using OnlineBci.Core.Epochs;
using OnlineBci.Core.Evaluation;
using OnlineBci.Core.Features;
using OnlineBci.Core.Numerics;
using OnlineBci.Core.Paradigms;
using OnlineBci.Core.Settings;
using OnlineBci.Core.Signals;
using OnlineBci.Core.Training;

namespace OnlineBci.Core.Studies;

/// <summary>The paper's analysis of the windows that a calibration used, whichever detector it fitted.</summary>
[Experimental(Preview.Id)]
public sealed record CalibrationAnalysis(string[] Channels, DecoderSettings Settings, Separation[] Subspaces, WindowPosition[] Positions)
{
    /// <summary>Few, as someone is waiting for the report.</summary>
    private const int Shuffles = 5;

    /// <summary>Beyond this, the windows are thinned out evenly. More would add time and hardly any knowledge.</summary>
    private const int MostWindows = 800;

    /// <summary>The analysis for a calibration.</summary>
    public static CalibrationAnalysis Of(Calibration calibration) => Of(calibration.Data);

    /// <summary>The analysis for all the runs of an evaluation.</summary>
    public static CalibrationAnalysis Of(EvaluationResult evaluation) => Of(evaluation.Data);

    internal static CalibrationAnalysis Of(TrainingSet data)
    {
        var channels = data.Montage.Channels.Length;
        var settings = data.Settings;
        var laplacians = GraphFeatures.Laplacians(
            new(data, Band.Unfiltered), settings with { Detector = DetectorKind.Paper }, i => data.Windows[i].IsUsable);
        int[] labelled = [.. data.Labelled];
        var step = (labelled.Length + MostWindows - 1) / MostWindows;
        LabelledGraph[] graphs =
        [
            .. labelled.GroupBy(i => data.Windows[i].Epoch)
                .SelectMany(trial => trial.Where((_, n) => n % step == 0))
                .Select(i => GraphOf(data, data.Windows[i].Epoch, laplacians[i])),
        ];
        var starts = WindowPosition.Starts(Statistics.Median(data.Epochs.Select(trial => trial.End - trial.Start)), settings.WindowSeconds);
        return new(
            data.Montage.Channels,
            settings,
            PaperAnalysis.Run(graphs, Subspace.For(channels), Shuffles),
            WindowPosition.Analyse(starts.Select(start => (start, NearestWindows(data, laplacians, start))), channels, Shuffles));
    }

    private static LabelledGraph GraphOf(TrainingSet data, int trial, float[] laplacian) =>
        new(trial, data.Epochs[trial].State == MentalState.Imagery, Singles.ToDoubles(laplacian));

    // Hops run on from the start of a recording, so a trial's nearest window lies up to half a hop from the wanted place.
    private static LabelledGraph[] NearestWindows(TrainingSet data, float[][] laplacians, double start)
    {
        var runs = data.Windows.Index().Where(window => window.Item.IsUsable).ToLookup(window => window.Item.Run);
        return
        [
            .. from trial in data.Epochs.Index()
               let end = trial.Item.Start + start + data.Settings.WindowSeconds
               let nearest = runs[trial.Item.Run].DefaultIfEmpty().MinBy(window => Math.Abs(window.Item?.End - end ?? 0))
               where end <= trial.Item.End + Epoch.Slack && nearest.Item is not null
                   && Math.Abs(nearest.Item.End - end) <= (data.HopSeconds / 2) + 0.01
               select GraphOf(data, trial.Index, laplacians[nearest.Index]),
        ];
    }
}
