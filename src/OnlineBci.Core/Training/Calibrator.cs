using OnlineBci.Core.Decisions;
using OnlineBci.Core.Epochs;
using OnlineBci.Core.Features;
using OnlineBci.Core.Metrics;
using OnlineBci.Core.Models;
using OnlineBci.Core.Numerics;
using OnlineBci.Core.Settings;

namespace OnlineBci.Core.Training;

/// <summary>A model, and how its way of fitting judged each labelled window while that was held out.</summary>
internal sealed record CalibrationOutcome(Model Model, ScoredWindow[] HeldOut);

/// <summary>Fits a model. Every scale and figure in it comes from windows that the rule behind them was not fitted on.</summary>
internal static class Calibrator
{
    /// <param name="data">The windows to fit on.</param>
    /// <param name="progress">Told the share of the work that is done. It may throw to stop the work.</param>
    public static CalibrationOutcome Fit(TrainingSet data, Action<double>? progress = null)
    {
        var validation = new CrossValidation(data);
        var recipes = data.Settings.Detector == DetectorKind.Fused ? PowerFitting.Recipes : [];
        var graph = GraphFitting.Fit(validation);
        var (graphVote, scores) = recipes.Length > 0 ? validation.Weigh(graph.HeldOut) : (FusionWeight.Sole, graph.HeldOut);
        var branches = new List<PowerBranch>();
        foreach (var recipe in recipes)
        {
            progress?.Invoke((branches.Count + 2.0) / (recipes.Length + 2));
            var (branch, votes) = PowerFitting.Fit(validation, recipe);
            Vectors.AddScaled(scores, votes, 1);
            branches.Add(branch);
        }

        var windowScale = validation.Scale(scores);
        double[] windowLlrs = [.. scores.Select((score, i) => data.Windows[i].IsUsable ? windowScale.Apply(score) : 0)];
        var sums = data.Accumulate(windowLlrs);
        var accumulatedScale = validation.Scale(sums);
        double[] llrs = [.. sums.Select(accumulatedScale.Apply)];
        var threshold = data.Settings.FalsePositiveRate is { } rate ? ThresholdFor(rate, data, llrs) : 0;

        var detector = new Detector(
            graph.Denoising, graph.Rule, validation.Scale(graph.HeldOut),
            graphVote, [.. branches], windowScale, accumulatedScale, threshold);
        var heldOut = validation.Scored(windowLlrs, llrs, Decide(data, llrs, threshold));
        progress?.Invoke(1);
        var content = new ModelContent(
            ModelContent.FormatName, ModelContent.LatestVersion, data.Settings, ScoredWindow.Summarize(heldOut), data.Montage, detector);
        return new(new Model(content), heldOut);
    }

    private static bool[] Decide(TrainingSet data, double[] llrs, double threshold)
    {
        var trigger = new SchmittTrigger(threshold, data.Settings.Hysteresis);
        var decisions = new bool[llrs.Length];
        for (var i = 0; i < llrs.Length; i++)
        {
            decisions[i] = trigger.Decide(data.Windows[i].IsUsable ? llrs[i] : double.NegativeInfinity);
        }

        return decisions;
    }

    // With hysteresis no quantile gives the rate, but it still falls as the threshold rises.
    private static double ThresholdFor(double rate, TrainingSet data, double[] llrs)
    {
        int[] rest = [.. data.Labelled.Where(i => !data.IsImagery(i))];
        var (low, high) = (llrs.Min() - data.Settings.Hysteresis, llrs.Max() + data.Settings.Hysteresis);
        for (var step = 0; step < 40; step++)
        {
            var middle = (low + high) / 2;
            var decisions = Decide(data, llrs, middle);
            (low, high) = rest.Count(i => decisions[i]) > rate * rest.Length ? (middle, high) : (low, middle);
        }

        return high;
    }
}
