using OnlineBci.Core.Epochs;
using OnlineBci.Core.Numerics;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Features;

/// <summary>A band's covariance in the Riemannian tangent space at the calibration's mean.</summary>
internal static class TangentSpace
{
    // µ, low β and high β.
    private static readonly Band[] Bands = [new(8, 13), new(13, 20), new(20, 30)];

    public static IEnumerable<BranchRecipe> Recipes => Bands.Select(band => new BranchRecipe(band, typeof(LogCovarianceBranch), Prepare));

    private static Func<Fold, FoldFeatures> Prepare(CrossValidation validation, BandWindows windows)
    {
        var covariances = new StateCovariances(windows, lag: 0);
        var means = covariances.OfEachFold(validation);

        // Every fold starts from the same covariances, so each is computed once.
        int[] needed = [.. Enumerable.Range(0, windows.Data.Windows.Length).Where(validation.IsNeeded)];
        var scatters = needed.Zip(covariances.Scatters(needed), (i, scatter) => (i, scatter.ToArray())).ToDictionary();
        return fold =>
        {
            var whitener = SymmetricEigen.Map(Matrix.Sum(means[fold].Values), value => 1 / Math.Sqrt(value)).ToRows();
            var logarithm = new LogCovariance(whitener, 0, windows.Samples);
            var scatter = new Matrix(whitener.Length, whitener.Length);
            return new(new LogCovarianceBranch(windows.Band, 0, whitener))
            {
                Shortcut = (window, features) =>
                {
                    Triangle.Unpack(scatters[window], scatter);
                    logarithm.FromScatter(scatter, features);
                },
            };
        };
    }
}
