using OnlineBci.Core.Numerics;

namespace OnlineBci.Core.Classifiers;

/// <summary>Linear discriminant analysis: both states share one covariance. It copes with far more features than windows.</summary>
internal sealed record Lda(double[] Weights, double Offset) : Classifier
{
    public const string Name = "linear";

    // Without some shrinkage the covariance is singular, and with all of it the formulas below divide by 0.
    private const double MinShrinkage = 0.001;
    private const double MaxShrinkage = 0.999;

    /// <summary>The pooled covariance is shrunk towards a multiple of I.</summary>
    /// <param name="rest">The features of rest.</param>
    /// <param name="imagery">Those of imagery.</param>
    /// <param name="shrinkage">By default Ledoit and Wolf's amount.</param>
    /// <param name="nuisances">Directions to avoid. Each adds to the scatter as a window would, at that distance from its mean.</param>
    public static Lda Fit(
        IReadOnlyList<double[]> rest, IReadOnlyList<double[]> imagery, double? shrinkage = null, IReadOnlyList<double[]>? nuisances = null)
    {
        double[] restMean = rest.Centroid(), imageryMean = imagery.Centroid(), difference = [.. imageryMean];
        Vectors.AddScaled(difference, restMean, -1);
        var centred = new CentredRows((rest, restMean), (imagery, imageryMean), (nuisances ?? [], new double[difference.Length]));
        var n = rest.Count + imagery.Count;
        var p = centred.Columns;

        // XᵀX and XXᵀ have the same spectrum, so the smaller one serves.
        var gram = p <= n ? centred.ColumnProducts() : centred.RowProducts();
        var share = shrinkage ?? LedoitWolf(centred, gram);
        var scatter = gram.Trace() - (nuisances?.Sum(nuisance => Vectors.Dot(nuisance, nuisance)) ?? 0);
        var ridge = share * Math.Max(scatter / n / p, Vectors.Tiny);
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
