using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using OnlineBci.Core.Epochs;
using OnlineBci.Core.Metrics;
using OnlineBci.Core.Numerics;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Training;

/// <summary>
/// Checks that neither muscles nor eyes tell the states apart. Each is measured outside the decoder's bands, where it is far
/// stronger than the brain, but each also reaches into them.
/// </summary>
internal static class ArtifactConfounds
{
    // A channel is to blame if it separates the trials as well as the model does, which is kept within these AUCs.
    private const double LeastAuc = 0.8;
    private const double SureAuc = 0.9;
    private const double CleanAuc = 0.97;

    // The chance of blaming any of a cap's channels by luck.
    private const double FalseAlarms = 0.01;

    // Keeps the covariance invertible under an average reference.
    private const double Ridge = 1e-3;

    private const int MostNamed = 8;

    /// <summary>
    /// Above β and below the mains, imagery changes a channel's power by well under a factor of 2. Muscles add power, so those that
    /// tense in imagery cannot explain a clear ERD.
    /// </summary>
    public static ConfoundCheck Muscles(TrainingSet data, IReadOnlyList<ScoredWindow> heldOut, Func<bool> showsImagery)
    {
        var (finding, figures, inImagery) = Measure(data, heldOut, new Band(35, 46), leastRatio: 2);
        return Judge("Muscles", finding, figures, () => inImagery && showsImagery(),
            "So muscle activity carries the difference. Ask the person to keep jaw, face and neck relaxed, and record again.");
    }

    /// <summary>The brain's own response to a cue can double the power here, so eyes must do more. They cannot fake a clear ERD.</summary>
    public static ConfoundCheck Eyes(TrainingSet data, IReadOnlyList<ScoredWindow> heldOut, Func<bool> showsImagery)
    {
        var (finding, figures, inImagery) = Measure(data, heldOut, new Band(1, 4), leastRatio: 3);
        return Judge("Eyes", finding, figures, showsImagery,
            "So blinks or eye movements carry the difference. Show a fixation cross in both states and record again, or try --ica.");
    }

    private static ConfoundCheck Judge(string name, string finding, CheckFigure[] figures, Func<bool> isExcused, string cure)
    {
        var check = ConfoundCheck.Of(name, finding, cure, figures);
        return check.Cure is not null && isExcused()
            ? check with { Finding = $"{finding} But the fall of the sensorimotor rhythms explains the accuracy without it.", Cure = null }
            : check;
    }

    // The finding, and for the worst channel its figures and whether it is louder in imagery.
    private static (string Finding, CheckFigure[] Figures, bool InImagery) Measure(
        TrainingSet data, IReadOnlyList<ScoredWindow> heldOut, Band band, double leastRatio)
    {
        var (rest, imagery) = TrialPowers(data, band);
        var needed = Math.Clamp(AucEstimate.Of(heldOut).Value, LeastAuc, SureAuc);
        var chanceSpread = Math.Sqrt((rest.Length + imagery.Length + 1.0) / (12 * rest.Length * imagery.Length));
        var luck = 0.5 + (chanceSpread * Normal.InvCDF(0, 1, 1 - (FalseAlarms / rest[0].Length)));
        var channels = data.Montage.Channels.Concat(data.Montage.Channels).Select((label, column) =>
        {
            double[] resting = [.. rest.Select(trial => trial[column])], imagining = [.. imagery.Select(trial => trial[column])];
            var auc = RocCurve.Area(RocCurve.Points(resting, imagining));
            var ratio = imagining.Median() / resting.Median();
            return (Label: label.TrimEnd('.'), Auc: Math.Max(auc, 1 - auc), Ratio: auc > 0.5 ? ratio : 1 / ratio, InImagery: auc > 0.5);
        }).ToArray();

        // A separation that could be luck needs a larger effect, and a clean one a smaller.
        double RatioNeeded(double auc) => auc < luck ? 2 * leastRatio : auc < CleanAuc ? leastRatio : Math.Sqrt(leastRatio);
        var blamed = channels.Where(one => one.Auc >= needed && one.Ratio >= RatioNeeded(one.Auc))
            .OrderByDescending(one => one.Ratio).DistinctBy(one => one.Label).ToArray();
        var worst = blamed is [var loudest, ..] ? loudest : channels.MaxBy(one => one.Auc);
        var where = blamed is [] ? worst.Label : string.Join(", ", blamed.Take(MostNamed).Select(one => one.Label));
        var finding = $"Power in {band} at {where}{(blamed.Length > MostNamed ? $" and {blamed.Length - MostNamed} more" : "")} is up to "
            + $"{worst.Ratio:0.0} times as high in {(worst.InImagery ? "imagery" : "rest")}, "
            + $"and separates the trials with an AUC of {worst.Auc:0.00}.";
        var direction = worst.InImagery ? "imagery to rest" : "rest to imagery";
        CheckFigure[] figures =
        [
            new($"AUC of the power in {band} at {ChannelLabels.Display(worst.Label)}", worst.Auc, LimitSide.AtLeast, needed),
            new($"its ratio, {direction}", worst.Ratio, LimitSide.AtLeast, RatioNeeded(worst.Auc)),
        ];
        return (finding, figures, worst.InImagery);
    }

    // For each trial: the power of each channel, and then that of its part which the others cannot predict, where a muscle under
    // one electrode stands out from all that the cap shares.
    private static (double[][] Resting, double[][] Imagining) TrialPowers(TrainingSet data, Band band)
    {
        var replay = new HopReplay(data, [band]);
        var members = data.Labelled.ToLookup(i => data.Windows[i].Epoch);
        var one = new Matrix(data.Montage.Channels.Length, data.Montage.Channels.Length);
        var trials = members.ToDictionary(trial => trial.First(), _ => one.Clone());
        foreach (var trial in replay.LabelledHops().Select(i => members[data.Windows[i].Epoch]))
        {
            var window = replay.Window(band);
            Products.Symmetric(window, window, one);
            trials[trial.First()].Add(one, 1.0 / trial.Count());
        }

        var all = Matrix.Sum(trials.Values);
        all.AddToDiagonal((Ridge * all.Trace() / all.Rows) + Vectors.Tiny);
        var precision = Matrix.From(all.ToMathNet().Inverse());
        static IEnumerable<double> Diagonal(Matrix matrix) => Enumerable.Range(0, matrix.Rows).Select(i => matrix[i, i]);
        return data.Split(
            trials.Keys, double[] (first) => [.. Diagonal(trials[first]), .. Diagonal(Products.Congruence(trials[first], precision))]);
    }
}
