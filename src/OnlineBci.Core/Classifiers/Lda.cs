using OnlineBci.Core.Numerics;

namespace OnlineBci.Core.Classifiers;

/// <summary>Linear discriminant analysis: both states share one covariance. It copes with far more features than windows.</summary>
internal sealed record Lda(double[] Weights, double Offset) : Classifier
{
    public const string Name = "linear";

    // Without some shrinkage the covariance is singular, and with all of it the formulas below divide by 0.
    private const double MinShrinkage = 0.001;
    private const double MaxShrinkage = 0.999;

    // About as near as products in single precision get.
    private const double SingleTolerance = 1e-6;

    /// <summary>The weights for a set amount of shrinkage, at a cost that grows only in step with the windows.</summary>
    /// <param name="rest">The features of rest.</param>
    /// <param name="imagery">Those of imagery.</param>
    /// <param name="nuisances">Directions to avoid, which add to the states' scatter.</param>
    /// <param name="shrinkage">How far the pooled covariance is shrunk towards a multiple of I.</param>
    public static double[] WeightsFor(Scatter rest, Scatter imagery, Scatter nuisances, double shrinkage)
    {
        double[] difference = [.. imagery.Mean];
        Vectors.AddScaled(difference, rest.Mean, -1);
        var n = rest.Count + imagery.Count;
        var ridge = shrinkage * Math.Max((rest.Trace + imagery.Trace) / n / difference.Length, Vectors.Tiny);
        return ConjugateGradient.Solve(difference, SingleTolerance, (vector, image) =>
        {
            Array.Clear(image);
            rest.AddProduct(vector, image);
            imagery.AddProduct(vector, image);
            nuisances.AddProduct(vector, image);
            Vectors.Scale(image, (1 - shrinkage) / n);
            Vectors.AddScaled(image, vector, ridge);
        });
    }

    /// <summary>The pooled covariance is shrunk towards a multiple of I.</summary>
    /// <param name="rest">The features of rest.</param>
    /// <param name="imagery">Those of imagery.</param>
    /// <param name="shrinkage">By default Ledoit and Wolf's amount.</param>
    public static Lda Fit(IReadOnlyList<double[]> rest, IReadOnlyList<double[]> imagery, double? shrinkage = null)
    {
        double[] restMean = rest.Centroid(), imageryMean = imagery.Centroid(), difference = [.. imageryMean];
        Vectors.AddScaled(difference, restMean, -1);
        var centred = new CentredRows((rest, restMean), (imagery, imageryMean));
        var n = rest.Count + imagery.Count;
        var p = centred.Columns;

        // XᵀX and XXᵀ have the same spectrum, so the smaller one serves.
        var gram = p <= n ? centred.ColumnProducts() : centred.RowProducts();
        var share = shrinkage ?? LedoitWolf(centred, gram);
        var ridge = share * Math.Max(gram.Trace() / n / p, Vectors.Tiny);
        gram.AddToDiagonal(ridge * n / (1 - share));

        double[] weights;
        if (p <= n)
        {
            weights = ConjugateGradient.Solve(gram, difference);
            Vectors.Scale(weights, n / (1 - share));
        }
        else
        {
            // Woodbury's identity: solve in the span of the windows.
            var dual = ConjugateGradient.Solve(gram, [.. centred.Each().Select(row => Vectors.Dot(row, difference))]);
            weights = difference;
            foreach (var (i, row) in centred.Each().Index())
            {
                Vectors.AddScaled(weights, row, -dual[i]);
            }

            Vectors.Scale(weights, 1 / ridge);
        }

        return new(weights, -(Vectors.Dot(weights, restMean) + Vectors.Dot(weights, imageryMean)) / 2);
    }

    public override double Score(ReadOnlySpan<double> features) => Vectors.Dot(Weights, features) + Offset;

    public override bool Fits(int features) => Weights.Length == features;

    private static double LedoitWolf(CentredRows centred, Matrix gram)
    {
        double n = centred.Rows, p = centred.Columns, fourth = centred.Each().Sum(row => Math.Pow(Vectors.Dot(row, row), 2));
        double level = gram.Trace() / n / p, squares = Vectors.Dot(gram.Elements, gram.Elements) / (n * n);
        var share = ((fourth / n) - squares) / n / (squares - (p * level * level));
        return double.IsNaN(share) ? MaxShrinkage : Math.Clamp(share, MinShrinkage, MaxShrinkage);
    }
}
