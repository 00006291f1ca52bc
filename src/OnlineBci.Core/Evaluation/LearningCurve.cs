using OnlineBci.Core.Metrics;
using OnlineBci.Core.Paradigms;
using OnlineBci.Core.Settings;
using OnlineBci.Core.Signals;
using OnlineBci.Core.Training;

namespace OnlineBci.Core.Evaluation;

/// <summary>The held-out figures of a calibration on so many trials of each state.</summary>
[Experimental(Preview.Id)]
public sealed record LearningPoint(int Trials, HeldOutFigures Figures);

/// <summary>Accuracy against the length of the calibration. Every point is tested on the same trials as <see cref="Evaluator"/>.</summary>
/// <param name="Points">From the fewest trials to the most that every left-out part allows.</param>
/// <param name="Remarks">Sentences on points that are missing.</param>
[Experimental(Preview.Id)]
public sealed record LearningCurve(IReadOnlyList<LearningPoint> Points, IReadOnlyList<string> Remarks)
{
    private static readonly int[] UsualSizes = [5, 10, 15, 20, 30, 40, 60, 80, 120, 160, 240, 320];

    /// <summary>For each left-out part, calibrates on the first trials of the remainder, as if the recording had stopped there.</summary>
    public static LearningCurve Of(IReadOnlyList<EegRun> runs, Paradigm cues, DecoderSettings settings, IProgress<double>? progress = null)
    {
        var trials = Calibrator.Prepare(runs, cues, settings).Epochs;
        var partitions = Partition.All(runs, trials);
        var usable = Array.ConvertAll(partitions, partition => UsableTrials(partition, trials, settings));
        var most = usable.Min(some => Enum.GetValues<MentalState>().Min(state => some.Count(trial => trial.State == state)));
        if (most < Paradigm.MinTrials)
        {
            return new([], [$"A left-out part leaves {most} usable trials of a state, and a learning curve needs {Paradigm.MinTrials}. "
                + "Add recordings."]);
        }

        int[] sizes = [.. UsualSizes.Where(size => size < most), most];
        var points = new List<LearningPoint>();
        var remarks = new List<string>();
        foreach (var (done, size) in sizes.Index())
        {
            try
            {
                var folds = partitions.Select((partition, i) => partition.First(size, usable[i]))
                    .Select((shorter, i) => new TestFold(runs, trials, new(shorter, trials, settings, baselines: []), shorter, i));
                points.Add(new(size, HeldOutFigures.Of([.. folds.SelectMany(fold => fold.Judge(settings))])));
            }
            catch (InputException e)
            {
                remarks.Add($"The learning curve has no point at {size} trials: {e.Message}");
            }

            progress?.Report((done + 1.0) / sizes.Length);
        }

        return new(points, remarks);
    }

    // Judged without the tested part, which must not even decide what counts as an artifact.
    private static Epoch[] UsableTrials(Partition partition, Epoch[] trials, DecoderSettings settings)
    {
        var data = Calibrator.Prepare(partition.Training, trials, settings);
        return [.. data.Labelled.Select(window => data.Epochs[data.Windows[window].Epoch]).Distinct()];
    }
}
