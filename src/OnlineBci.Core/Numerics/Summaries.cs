using MathNet.Numerics.Statistics;

namespace OnlineBci.Core.Numerics;

/// <summary>The summaries of a sample that MathNet lacks.</summary>
internal static class Summaries
{
    /// <summary>The population standard deviation, kept above 0 so that it can divide.</summary>
    public static double Spread(this IEnumerable<double> values) => Math.Max(values.PopulationStandardDeviation(), Vectors.Tiny);

    /// <summary>The mean of some vectors.</summary>
    public static double[] Centroid(this IReadOnlyList<double[]> vectors)
    {
        var mean = new double[vectors[0].Length];
        foreach (var vector in vectors)
        {
            Vectors.AddScaled(mean, vector, 1.0 / vectors.Count);
        }

        return mean;
    }

    /// <summary>The same for vectors that are kept in single precision.</summary>
    public static double[] Centroid(this IReadOnlyList<float[]> vectors)
    {
        double[] mean = new double[vectors[0].Length], one = new double[mean.Length];
        foreach (var vector in vectors)
        {
            Vectors.AddScaled(mean, Singles.ToDoubles(vector, one), 1.0 / vectors.Count);
        }

        return mean;
    }
}
