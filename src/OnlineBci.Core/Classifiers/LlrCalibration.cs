using OnlineBci.Core.Numerics;

namespace OnlineBci.Core.Classifiers;

/// <summary>Turns a score into a log-likelihood ratio: gain · (score − centre).</summary>
internal sealed record LlrCalibration(double Gain, double Centre)
{
    /// <summary>
    /// From out-of-fold scores: gain (μ₁ − μ₀) / s², centre (μ₀ + μ₁) / 2. Only <paramref name="trust"/> of the distance counts.
    /// </summary>
    public static LlrCalibration Fit(IEnumerable<double> rest, IEnumerable<double> imagery, double trust = 1)
    {
        var (restMean, restVariance) = Statistics.Moments(rest);
        var (imageryMean, imageryVariance) = Statistics.Moments(imagery);
        var variance = (restVariance + imageryVariance) / 2;

        // A score that shows nothing keeps a trace of gain, so that its order survives while its probabilities stay at 0.5.
        var distance = Math.Max(trust * (imageryMean - restMean), 1e-3 * Math.Sqrt(variance));
        return new(variance > 1e-200 ? distance / variance : 0, (restMean + imageryMean) / 2);
    }

    public double Apply(double score) => Gain * (score - Centre);
}
