using OnlineBci.Core.Classifiers;
using OnlineBci.Core.Decisions;
using OnlineBci.Core.Numerics;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Features;

/// <summary>The evidence that coherence normalises away: a linear rule on the log covariance of a band's filtered signals.</summary>
/// <param name="Band">The band.</param>
/// <param name="Lag">The delay in samples of the filters' second half, or 0 if they have none.</param>
/// <param name="Filters">The filters of <see cref="LogCovariance"/>, one a row.</param>
/// <param name="Rule">The rule on its features.</param>
/// <param name="Vote">That rule's part in the window's score.</param>
internal sealed record PowerBranch(Band Band, int Lag, double[][] Filters, Lda Rule, FusionWeight Vote)
{
    public bool Fits(int channels, double rate)
    {
        var inputs = Lag > 0 ? 2 * channels : channels;
        return Band.Low >= 1 && Band.Low < Band.High && Band.High < rate / 2 && Lag >= 0 && Lag < rate / 8 && Vote.Limit >= 0
            && Filters.Length > 0 && Filters.Length <= inputs && Filters.All(filter => filter?.Length == inputs)
            && Rule.Fits(Triangle.Length(Filters.Length));
    }
}

/// <summary>Log covariance ▸ linear rule ▸ vote, for windows of one length.</summary>
internal sealed class PowerScorer(PowerBranch branch, int samples)
{
    private readonly LogCovariance _logarithm = new(branch.Filters, branch.Lag, samples);
    private readonly double[] _features = new double[branch.Rule.Weights.Length];

    public Band Band => branch.Band;

    public double Vote(Matrix window)
    {
        _logarithm.Compute(window, _features);
        return branch.Vote.Cast(branch.Rule.Score(_features));
    }
}
