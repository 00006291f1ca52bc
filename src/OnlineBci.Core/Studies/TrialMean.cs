using System.Collections.Concurrent;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace OnlineBci.Core.Studies;

/// <summary>A mean over trials. Both numbers are NaN where too few trials have a value.</summary>
/// <param name="Value">The mean.</param>
/// <param name="Margin">Half the width of its 95% interval, by Student's t.</param>
[Experimental(Preview.Id)]
public readonly record struct TrialMean(double Value, double Margin)
{
    internal const int LeastTrials = 3;

    // The quantile takes a search, and few counts of trials occur.
    private static readonly ConcurrentDictionary<int, double> Quantiles = [];

    internal static TrialMean Of(IEnumerable<double> trials)
    {
        double[] values = [.. trials];
        if (values.Length < LeastTrials)
        {
            return new(double.NaN, double.NaN);
        }

        var quantile = Quantiles.GetOrAdd(values.Length, count => StudentT.InvCDF(0, 1, count - 1, 0.975));
        return new(ArrayStatistics.Mean(values), quantile * ArrayStatistics.StandardDeviation(values) / Math.Sqrt(values.Length));
    }
}
