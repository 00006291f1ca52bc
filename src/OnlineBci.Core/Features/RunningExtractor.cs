using OnlineBci.Core.Preprocessing;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Features;

/// <summary>A branch's features for the windows of a <see cref="FilterBank"/>, one after another. It allocates nothing.</summary>
internal abstract class RunningExtractor
{
    /// <summary>One that computes each window from its samples alone.</summary>
    public static RunningExtractor Of(Band band, FeatureExtractor extract) => new WholeWindows(band, extract);

    /// <summary>May start on the next window, which ends <paramref name="missing"/> samples after the bank's last.</summary>
    public virtual void Prepare(FilterBank bank, int missing)
    {
    }

    /// <summary>Fills <paramref name="features"/> for the bank's latest window, whether or not it was prepared.</summary>
    public abstract void Extract(FilterBank bank, Span<double> features);

    private sealed class WholeWindows(Band band, FeatureExtractor extract) : RunningExtractor
    {
        public override void Extract(FilterBank bank, Span<double> features) => extract(bank.Clean(bank.Filtered(band)), features);
    }
}
