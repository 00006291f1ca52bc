using System.Text.Json.Serialization;
using OnlineBci.Core.Numerics;

namespace OnlineBci.Core.Classifiers;

/// <summary>The log-likelihood ratio of imagery to rest, for features that are Gaussian in each state.</summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "form")]
[JsonDerivedType(typeof(Lda), "linear")]
[JsonDerivedType(typeof(Qda), "quadratic")]
internal abstract record Classifier
{
    public abstract double Score(ReadOnlySpan<double> features);

    /// <summary>Whether the numbers have the shape for this many features.</summary>
    public abstract bool Fits(int features);
}

/// <summary>Both states share one covariance, so the ratio is linear.</summary>
internal sealed record Lda(double[] Weights, double Offset) : Classifier
{
    public override double Score(ReadOnlySpan<double> features) => Vectors.Dot(Weights, features) + Offset;

    public override bool Fits(int features) => Weights.Length == features;
}

/// <summary>The paper's rule: x = T (l − m₀) has components N(0, 1) at rest and N(ηₙ, σₙ²) in imagery.</summary>
internal sealed record Qda(double[][] Transform, double[] RestMean, double[] Eta, double[] Variance) : Classifier
{
    /// <summary>The rule for rest ~ N(m₀, K₀) and imagery ~ N(m₁, K₁): T whitens K₀ and makes K₁ diagonal.</summary>
    public static Qda Between(double[] restMean, Matrix restCovariance, double[] imageryMean, Matrix imageryCovariance)
    {
        var (variance, vectors) = GeneralizedEigen.Solve(imageryCovariance, restCovariance);
        var transform = vectors.ToRows();
        return new(transform, restMean, [.. transform.Select(row => Vectors.Dot(row, imageryMean) - Vectors.Dot(row, restMean))], variance);
    }

    /// <summary>½ Σ [xₙ² − (xₙ − ηₙ)² / σₙ² − ln σₙ²].</summary>
    public override double Score(ReadOnlySpan<double> features)
    {
        var sum = 0.0;
        for (var n = 0; n < Transform.Length; n++)
        {
            var x = Vectors.Dot(Transform[n], features) - Vectors.Dot(Transform[n], RestMean);
            sum += (x * x) - ((x - Eta[n]) * (x - Eta[n]) / Variance[n]) - Math.Log(Variance[n]);
        }

        return sum / 2;
    }

    public override bool Fits(int features) =>
        RestMean.Length == features && Transform.All(row => row?.Length == features)
        && Eta.Length == Transform.Length && Variance.Length == Transform.Length && Variance.All(variance => variance > 0);
}
