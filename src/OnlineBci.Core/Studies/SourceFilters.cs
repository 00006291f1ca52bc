using OnlineBci.Core.Classifiers;
using OnlineBci.Core.Epochs;
using OnlineBci.Core.Features;
using OnlineBci.Core.Numerics;
using OnlineBci.Core.Paradigms;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Studies;

/// <summary>Spatial filters, and how much the log power behind each counts towards imagery.</summary>
/// <param name="Name">Where they come from.</param>
/// <param name="Band">The band that they work on.</param>
/// <param name="Lag">The delay in samples of their second half, or 0 if they have none.</param>
/// <param name="Filters">One a row.</param>
/// <param name="Weights">One a filter.</param>
internal sealed record SourceFilters(string Name, Band Band, int Lag, double[][] Filters, double[] Weights)
{
    // The filter that matters most is among those with the largest weights.
    private const int MostFilters = 16;

    // Keeps the covariance invertible under an average reference.
    private const double Ridge = 1e-3;

    /// <summary>
    /// A branch's score is tr(W log(F C Fᵀ)). Along W's eigenvectors U, that is close to a weighted sum of the log powers behind the
    /// filters U F, with the eigenvalues as weights.
    /// </summary>
    public static SourceFilters Of(LogCovarianceBranch branch, Lda rule)
    {
        // The features count each value off the diagonal √2 times.
        var weights = Triangle.Unpack(rule.Weights);
        for (var i = 0; i < weights.Rows; i++)
        {
            weights[i, i] *= Math.Sqrt(2);
        }

        var eigen = SymmetricEigen.Of(weights);
        var filters = Products.Multiply(eigen.Vectors, Matrix.FromRows(branch.Filters));
        return Strongest(branch.Title(), branch.Band, branch.Lag, filters, eigen.Values);
    }

    /// <summary>Common spatial patterns in each band, fitted on some labelled windows.</summary>
    public static SourceFilters[] Csp(TrainingSet data, HashSet<int> windows, Band[] bands)
    {
        var channels = data.Montage.Channels.Length;
        var means = Array.ConvertAll(bands, _ => Array.ConvertAll(Enum.GetValues<MentalState>(), _ => new MeanCovariance(channels)));
        var replay = new HopReplay(data, bands);
        foreach (var i in replay.Hops().Where(windows.Contains))
        {
            foreach (var (band, states) in bands.Zip(means))
            {
                states[(int)data.StateOf(i)].Add(replay.Window(band));
            }
        }

        return [.. bands.Zip(means, (band, states) =>
        {
            Matrix rest = states[(int)MentalState.Rest].ToMatrix(), contrast = states[(int)MentalState.Imagery].ToMatrix();
            var both = Matrix.Sum([rest, contrast]);
            both.AddToDiagonal((Ridge * both.Trace() / channels) + Vectors.Tiny);
            contrast.Add(rest, -1);
            var (values, filters) = GeneralizedEigen.Solve(contrast, both);
            return Strongest("CSP", band, 0, filters, values);
        })];
    }

    private static SourceFilters Strongest(string name, Band band, int lag, Matrix filters, double[] weights)
    {
        int[] kept = [.. Enumerable.Range(0, filters.Rows).OrderByDescending(i => Math.Abs(weights[i])).Take(MostFilters)];
        return new(name, band, lag, Array.ConvertAll(kept, i => filters[i].ToArray()), Array.ConvertAll(kept, i => weights[i]));
    }
}
