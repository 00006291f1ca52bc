using MathNet.Numerics.Statistics;
using OnlineBci.Core.Numerics;

namespace OnlineBci.Core.Classifiers;

/// <summary>Turns a score into a log-likelihood ratio: gain · (score − centre).</summary>
internal sealed record LlrCalibration(double Gain, double Centre)
{
    // A score that shows nothing keeps a trace of gain, so that its order survives while its probabilities stay at 0.5.
    private const double LeastSeparation = 1e-3;

    /// <summary>
    /// From out-of-fold scores: gain (μ₁ − μ₀) / s², centre (μ₀ + μ₁) / 2. Only <paramref name="trust"/> of the distance counts.
    /// </summary>
    public static LlrCalibration Fit(IEnumerable<double> rest, IEnumerable<double> imagery, double trust = 1)
    {
        var restMean = rest.Mean();
        var imageryMean = imagery.Mean();
        var variance = (rest.PopulationVariance() + imagery.PopulationVariance()) / 2;

        var distance = Math.Max(trust * (imageryMean - restMean), LeastSeparation * Math.Sqrt(variance));
        return new(variance > Vectors.Tiny * Vectors.Tiny ? distance / variance : 0, (restMean + imageryMean) / 2);
    }

    public double Apply(double score) => Gain * (score - Centre);
}
