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
        // The mean tells the states apart no more than any one window does, so all folds can share it, and so their features.
        var means = new StateCovariances(windows, lag: 0).Means(validation.Whole.Training)[0];
        var whitener = SymmetricEigen.Map(Matrix.Sum(means.Values), value => 1 / Math.Sqrt(value)).ToRows();
        var branch = new LogCovarianceBranch(windows.Band, 0, whitener);
        var shared = new FoldFeatures(branch) { Prior = SensorimotorPrior.OfPairs(windows.Data.Montage.Channels) };
        return _ => shared;
    }
}
