using OnlineBci.Core.Decisions;
using OnlineBci.Core.Epochs;

namespace OnlineBci.Core.Training;

/// <summary>Chooses the threshold on out-of-fold log-likelihood ratios.</summary>
internal static class ThresholdFitting
{
    // Narrows any range of LLRs to far under the distance between two windows.
    private const int Halvings = 40;

    /// <summary>0, unless a false-positive rate is asked for.</summary>
    public static double Fit(TrainingSet data, double[] llrs)
    {
        if (data.Settings.FalsePositiveRate is not { } rate)
        {
            return 0;
        }

        // With hysteresis no quantile gives the rate, but it still falls as the threshold rises.
        var rest = data.Split(data.Labelled, i => i).Resting;
        double low = llrs.Min() - data.Settings.Hysteresis, high = llrs.Max() + data.Settings.Hysteresis;
        for (var step = 0; step < Halvings; step++)
        {
            var middle = (low + high) / 2;
            var decisions = Decide(data, llrs, middle);
            (low, high) = rest.Count(i => decisions[i]) > rate * rest.Length ? (middle, high) : (low, middle);
        }

        return high;
    }

    /// <summary>The decision for each window, as the Decoder takes it.</summary>
    public static bool[] Decide(TrainingSet data, double[] llrs, double threshold)
    {
        var trigger = new SchmittTrigger(threshold, data.Settings.Hysteresis);
        return [.. llrs.Select((llr, i) => trigger.Decide(data.Windows[i].IsUsable ? llr : double.NegativeInfinity))];
    }
}
