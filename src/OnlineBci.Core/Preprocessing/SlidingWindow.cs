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

    public void Add(Matrix source, int row, int count = 1)
    {
        while (count > 0)
        {
            var first = Newest + 1 == samples ? 0 : Newest + 1;
            var part = Math.Min(count, samples - first);
            _filter.Step(source, row, Ring, first, part);
            Newest = first + part - 1;
            row += part;
            count -= part;
        }
    }

    /// <summary>Copies the window, oldest sample first.</summary>
    public void CopyTo(Matrix target) => CopyTo(target, 0, samples);

    /// <summary>Copies a part of the window, whose oldest sample is 0, to the first rows of a matrix.</summary>
    public void CopyTo(Matrix target, int first, int count)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)first, (uint)(samples - count));
        var from = Ring.Elements[((Newest + 1 + first) % samples * Ring.Stride)..];
        var to = target.Elements[..(count * Ring.Stride)];
        var split = Math.Min(from.Length, to.Length);
        from[..split].CopyTo(to);
        Ring.Elements[..(to.Length - split)].CopyTo(to[split..]);
    }
}
