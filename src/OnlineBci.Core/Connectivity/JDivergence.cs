using MathNet.Numerics.Statistics;
using OnlineBci.Core.Classifiers;
using OnlineBci.Core.Numerics;

namespace OnlineBci.Core.Connectivity;

/// <summary>J, the paper's distance between two Gaussian states: twice the symmetric Kullback-Leibler divergence.</summary>
internal static class JDivergence
{
    /// <summary>Jₙ = (σ − 1/σ)² + η² (1 + 1/σ²) between N(0, 1) and N(η, σ²).</summary>
    public static double OfComponent(double eta, double variance) => variance + (1 / variance) - 2 + (eta * eta * (1 + (1 / variance)));

    /// <summary>The J between two sets of scores, and 0 if their means are the wrong way round.</summary>
    public static double OfScores(IEnumerable<double> rest, IEnumerable<double> imagery)
    {
        var shift = imagery.Mean() - rest.Mean();
        var restVariance = rest.PopulationVariance();
        var imageryVariance = imagery.PopulationVariance();
        return shift > 0 && restVariance > 0 && imageryVariance > 0
            ? OfComponent(shift / Math.Sqrt(restVariance), imageryVariance / restVariance)
            : 0;
    }

    /// <summary>Jₙ for each component of a rule.</summary>
    public static double[] Components(Qda rule) => [.. rule.Eta.Zip(rule.Variance, OfComponent)];

    /// <summary>Each feature's share of J: Sₘ = Σₙ Jₙ |tₙₘ| / Σₖ |tₙₖ|.</summary>
    public static double[] Scores(Qda rule)
    {
        var scores = new double[rule.RestMean.Length];
        foreach (var (row, j) in rule.Transform.Zip(Components(rule)))
        {
            double[] sizes = [.. row.Select(Math.Abs)];
            Vectors.AddScaled(scores, sizes, sizes.Sum() is > 0 and var total ? j / total : 0);
        }

        return scores;
    }
}
