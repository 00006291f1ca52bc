using MathNet.Numerics.Statistics;
using OnlineBci.Core.Decisions;
using OnlineBci.Core.Epochs;
using OnlineBci.Core.Metrics;
using OnlineBci.Core.Settings;

namespace OnlineBci.Core.Training;

/// <summary>Chooses the threshold on out-of-fold log-likelihood ratios.</summary>
internal static class ThresholdFitting
{
    // Narrows any range of LLRs to far under the distance between two windows.
    private const int Halvings = 30;

    // A few minutes of rest are too little to count rare activations. So the decision turns on a margin above what few of its windows
    // reach, though never against the odds, nor so high that the person would mostly fail.
    // There is no dwell time: at the same hit rate it is slower than a higher threshold, and no quieter.
    private const double RestQuantile = 0.98;
    private const double MarginNats = 0.5;
    private const double FewestHits = 0.6;
    private const double SelfPacedHysteresis = 0.25;

    /// <summary>Self-paced use gets a hysteresis unless it has one, so that one activation does not break into several.</summary>
    public static DecoderSettings WithHysteresis(DecoderSettings settings) =>
        settings is { SelfPaced: true, Hysteresis: 0 } ? settings with { Hysteresis = SelfPacedHysteresis } : settings;

    /// <summary>0, unless self-paced use or a false-positive rate is asked for.</summary>
    public static double Fit(TrainingSet data, double[] llrs)
    {
        if (data.Settings.SelfPaced)
        {
            return SelfPaced(data, llrs);
        }

        if (data.Settings.FalsePositiveRate is not { } rate)
        {
            return 0;
        }

        // With hysteresis no quantile gives the rate, but it still falls as the threshold rises.
        var rest = data.Split(data.Labelled, i => i).Resting;
        return Search(
            data, llrs, threshold => Decide(data, llrs, threshold) is var on && rest.Count(i => on[i]) > rate * rest.Length).Above;
    }

    /// <summary>The decision for each window, as the Decoder takes it.</summary>
    public static bool[] Decide(TrainingSet data, double[] llrs, double threshold)
    {
        var trigger = new SchmittTrigger(threshold, data.Settings.Hysteresis);
        return [.. llrs.Select((llr, i) => trigger.Decide(data.Windows[i].IsUsable ? llr : double.NegativeInfinity))];
    }

    public static Activations Timeline(TrainingSet data, double[] llrs, double threshold) =>
        new([.. data.Timeline(i => llrs[i] - threshold, _ => true)], data.HopSeconds, data.Settings.Hysteresis);

    // Rest trials stand in only where there is no baseline: people rest more deeply between two efforts than they do uncued.
    private static double SelfPaced(TrainingSet data, double[] llrs)
    {
        var rest = data.HasBaselines ? llrs[data.FirstBaseline..] : data.Split(data.Labelled, i => llrs[i]).Resting;
        var quiet = rest.Where(double.IsFinite).DefaultIfEmpty().Quantile(RestQuantile) + MarginNats - data.Settings.Hysteresis;
        var timeline = Timeline(data, llrs, 0);
        var reachable = Search(data, llrs, threshold => timeline.At(threshold).Hits >= FewestHits).Below;
        return Math.Max(-data.Settings.Hysteresis, Math.Min(quiet, reachable));
    }

    // The thresholds just on either side of the one at which something stops being true.
    private static (double Below, double Above) Search(TrainingSet data, double[] llrs, Func<double, bool> holds)
    {
        var finite = llrs.Where(double.IsFinite).DefaultIfEmpty();
        double low = finite.Min() - data.Settings.Hysteresis, high = finite.Max() + data.Settings.Hysteresis;
        for (var step = 0; step < Halvings; step++)
        {
            var middle = (low + high) / 2;
            (low, high) = holds(middle) ? (middle, high) : (low, middle);
        }

        return (low, high);
    }
}
