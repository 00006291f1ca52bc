using OnlineBci.Core.Numerics;

namespace OnlineBci.Core.Classifiers;

/// <summary>Fits Gaussian rules where there are far more features than windows.</summary>
internal static class RuleFitting
{
    private const int Components = 20;
    private const double ComponentShrinkage = 0.1;

    /// <summary>
    /// The linear rule, with the pooled covariance shrunk towards a multiple of I: by Ledoit and Wolf's amount unless one is given.
    /// </summary>
    public static Lda Linear(IReadOnlyList<double[]> rest, IReadOnlyList<double[]> imagery, double? shrinkage = null)
    {
        double[] restMean = Statistics.Mean(rest), imageryMean = Statistics.Mean(imagery), difference = [.. imageryMean];
        Vectors.AddScaled(difference, restMean, -1);
        var centred = new CentredRows((rest, restMean), (imagery, imageryMean));
        var (n, p) = (centred.Rows, centred.Columns);

        // XᵀX and XXᵀ have the same spectrum, so the smaller one serves.
        var gram = p <= n ? centred.ColumnProducts() : centred.RowProducts();
        var share = shrinkage ?? LedoitWolf(centred, gram);
        var ridge = share * Math.Max(gram.Trace() / n / p, 1e-30);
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

    /// <summary>The paper's quadratic rule on the leading principal components, with shrinkage.</summary>
    public static Qda Quadratic(IReadOnlyList<double[]> rest, IReadOnlyList<double[]> imagery)
    {
        var mean = Statistics.Mean([.. rest, .. imagery]);
        var count = Math.Min(Math.Min(Components, mean.Length), Math.Max(1, Math.Min(rest.Count, imagery.Count) / 2));
        var axes = PrincipalComponents.Find(new CentredRows((rest, mean), (imagery, mean)).ToMatrix(), count);

        var (restMean, restCovariance) = Project(rest, axes);
        var (imageryMean, imageryCovariance) = Project(imagery, axes);
        var floor = Math.Max(ComponentShrinkage * (restCovariance.Trace() + imageryCovariance.Trace()) / (2 * count), 1e-30);
        foreach (var covariance in (Matrix[])[restCovariance, imageryCovariance])
        {
            covariance.Scale(1 - ComponentShrinkage);
            covariance.AddToDiagonal(floor);
        }

        var rule = Qda.Between(restMean, restCovariance, imageryMean, imageryCovariance);
        var transform = Products.Multiply(Matrix.FromRows(rule.Transform), axes);
        return rule with { Transform = transform.ToRows(), RestMean = Statistics.Mean(rest) };
    }

    private static double LedoitWolf(CentredRows centred, Matrix gram)
    {
        double n = centred.Rows, p = centred.Columns, fourth = centred.Each().Sum(row => Math.Pow(Vectors.Dot(row, row), 2));
        double level = gram.Trace() / n / p, squares = Vectors.Dot(gram.Elements, gram.Elements) / (n * n);
        var share = ((fourth / n) - squares) / n / (squares - (p * level * level));
        return double.IsNaN(share) ? 0.999 : Math.Clamp(share, 1e-3, 0.999);
    }

    private static (double[] Mean, Matrix Covariance) Project(IReadOnlyList<double[]> windows, Matrix axes)
    {
        double[][] points =
            [.. windows.Select(window => Enumerable.Range(0, axes.Rows).Select(i => Vectors.Dot(axes[i], window)).ToArray())];
        var mean = Statistics.Mean(points);
        var covariance = new CentredRows((points, mean)).ColumnProducts();
        covariance.Scale(1.0 / Math.Max(1, points.Length - 1));
        return (mean, covariance);
    }
}
