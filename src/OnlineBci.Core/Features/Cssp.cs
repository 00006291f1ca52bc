using OnlineBci.Core.Epochs;
using OnlineBci.Core.Numerics;
using OnlineBci.Core.Paradigms;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Features;

/// <summary>
/// Common spatio-spectral patterns: CSP on each sample stacked on a delayed copy, so that a filter can use phase lags and pick
/// frequencies. The features are the log covariance of the most discriminant filters.
/// </summary>
internal static class Cssp
{
    // More filters than CSP usually takes, since the prior keeps the weak ones from counting much.
    private const int FilterCount = 16;

    // Narrow bands where a person's own µ and β peaks may lie, and the whole range. One more, at 17–24 Hz, only added noise.
    private static readonly Band[] Bands = [new(8, 11), new(10, 14), new(13, 18), new(22, 30), Band.Rhythms];

    public static IEnumerable<BranchRecipe> Recipes => Bands.Select(band => new BranchRecipe(band, typeof(LogCovarianceBranch), Prepare));

    private static Func<Fold, FoldFeatures> Prepare(CrossValidation validation, BandWindows windows)
    {
        // At a quarter of the period, the delayed copy is a rhythm's other phase.
        var quarterPeriod = 1 / (2 * (windows.Band.Low + windows.Band.High));
        var lag = Math.Max(1, (int)((quarterPeriod * windows.Data.Montage.Rate) + 0.5));
        var means = new StateCovariances(windows, lag).OfEachFold(validation);
        return fold =>
        {
            var contrast = means[fold][MentalState.Imagery].Clone();
            contrast.Add(means[fold][MentalState.Rest], -1);
            var (values, filters) = GeneralizedEigen.Solve(contrast, Matrix.Sum(means[fold].Values));
            var best = filters.ToRows().Zip(values, (filter, value) => (Filter: filter, Contrast: Math.Abs(value)))
                .OrderByDescending(one => one.Contrast).Take(FilterCount).ToArray();

            // The more two filters tell the states apart, the more their covariance may count.
            return new(new LogCovarianceBranch(windows.Band, lag, [.. best.Select(one => one.Filter)]))
            {
                Prior = [.. best.SelectMany((a, i) => best[i..].Select(b => Math.Sqrt(a.Contrast * b.Contrast)))],
            };
        };
    }
}
