using MathNet.Numerics.LinearAlgebra;
using OnlineBci.Core.Numerics;

namespace OnlineBci.Core.Classifiers;

/// <summary>Quadratic discriminant analysis, the paper's rule: x = T (l − m₀) is N(0, 1) at rest and N(ηₙ, σₙ²) in imagery.</summary>
internal sealed record Qda(double[][] Transform, double[] RestMean, double[] Eta, double[] Variance) : Classifier
{
    public const string Name = "quadratic";

    // A few hundred windows can fill two covariances of about this size, with this much help from a multiple of I.
    private const int Components = 20;
    private const double Shrinkage = 0.1;

    /// <summary>Fits on the leading principal components.</summary>
    public static Qda Fit(IReadOnlyList<double[]> rest, IReadOnlyList<double[]> imagery)
    {
        var mean = Summaries.Centroid([.. rest, .. imagery]);
        var count = Math.Min(Math.Min(Components, mean.Length), Math.Max(1, Math.Min(rest.Count, imagery.Count) / 2));
        var axes = PrincipalComponents.Find(new CentredRows((rest, mean), (imagery, mean)).ToMatrix(), count);
        var (m0, k0) = Project(rest, axes);
        var (m1, k1) = Project(imagery, axes);
        var floor = CreateMatrix.DenseDiagonal(count, Math.Max(Shrinkage * (k0.Trace() + k1.Trace()) / (2 * count), Vectors.Tiny));
        var rule = Between(m0, ((1 - Shrinkage) * k0) + floor, m1, ((1 - Shrinkage) * k1) + floor);
        return rule with { Transform = Products.Multiply(Matrix.FromRows(rule.Transform), axes).ToRows(), RestMean = rest.Centroid() };
    }

    /// <summary>The rule for rest ~ N(m₀, K₀) and imagery ~ N(m₁, K₁): T whitens K₀ and makes K₁ diagonal.</summary>
    public static Qda Between(double[] m0, Matrix<double> k0, double[] m1, Matrix<double> k1)
    {
        var (variance, transform) = GeneralizedEigen.Solve(Matrix.From(k1), Matrix.From(k0));
        var eta = transform.ToMathNet() * (CreateVector.Dense(m1) - CreateVector.Dense(m0));
        return new(transform.ToRows(), m0, eta.ToArray(), variance);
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

    private static (double[] Mean, Matrix<double> Covariance) Project(IReadOnlyList<double[]> windows, Matrix axes)
    {
        double[][] points =
            [.. windows.Select(window => Enumerable.Range(0, axes.Rows).Select(i => Vectors.Dot(axes[i], window)).ToArray())];
        var mean = points.Centroid();
        return (mean, new CentredRows((points, mean)).ColumnProducts().ToMathNet() / Math.Max(1, points.Length - 1));
    }
}
