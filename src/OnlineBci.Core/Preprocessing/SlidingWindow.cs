using OnlineBci.Core.Numerics;

namespace OnlineBci.Core.Preprocessing;

/// <summary>The last samples of a signal after one filter.</summary>
internal sealed class SlidingWindow(Biquad[] sections, int samples, int channels)
{
    private readonly IirFilter _filter = new(sections, channels);

    /// <summary>A row a sample, as a ring: for sums over the window, where order does not matter.</summary>
    public Matrix Ring { get; } = new(samples, channels);

    /// <summary>The row of <see cref="Ring"/> that was written last.</summary>
    public int Newest { get; private set; } = samples - 1;

    public void Reset()
    {
        _filter.Reset();
        Newest = samples - 1;
    }

    /// <summary>Makes the filter forget one channel's past. The window keeps its samples.</summary>
    public void Restart(int channel) => _filter.Reset(channel);

    public void Add(Matrix source, int row)
    {
        Newest = Newest + 1 == samples ? 0 : Newest + 1;
        _filter.Step(source, row, Ring, Newest);
    }

    /// <summary>Copies the window, oldest sample first.</summary>
    public void CopyTo(Matrix target)
    {
        var split = (Newest + 1) * Ring.Stride;
        Ring.Elements[split..].CopyTo(target.Elements);
        Ring.Elements[..split].CopyTo(target.Elements[^split..]);
    }
}
