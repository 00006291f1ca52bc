using OnlineBci.Core.Numerics;

namespace OnlineBci.Core.Preprocessing;

/// <summary>Rebuilds bad channels from the others, by regression on the calibration's covariance.</summary>
/// <remarks>
/// A regression alone lacks the part of a channel that no other explains, and logarithms and coherences would read that lack as
/// evidence. So each rebuilt channel borrows that part from a donor nearby, backwards in time: it has a like spectrum and is
/// scaled to the right power, but is no longer tied to the other channels.
/// Both come from a partial Cholesky factor of the precision. Its row for a channel, times a sample, is what the channels not yet
/// eliminated leave unexplained of that one, with unit variance.
/// </remarks>
internal sealed class ChannelRepair
{
    private readonly Matrix _precision;
    private readonly Matrix _factor;
    private readonly int[] _order;
    private int _count;

    public ChannelRepair(ArtifactLimits limits)
    {
        _precision = Triangle.Unpack(limits.Precision);
        _order = new int[2 * Capacity(_precision.Rows)];
        _factor = new Matrix(_order.Length, _precision.Rows);
    }

    public bool IsActive => _count > 0;

    /// <summary>How many channels may be rebuilt: a tenth, and at least one.</summary>
    public static int Capacity(int channels) => Math.Max(1, channels / 10);

    /// <summary>Sets the channels to rebuild, and tells whether they are others than before.</summary>
    public bool Choose(ReadOnlySpan<int> bad)
    {
        if (bad.SequenceEqual(_order.AsSpan(0, _count)))
        {
            return false;
        }

        _count = bad.Length;
        for (var step = 0; step < 2 * _count; step++)
        {
            Eliminate(step, step < _count ? bad[step] : Donor(bad[step - _count], _order.AsSpan(0, step)));
        }

        return true;
    }

    /// <summary>Replaces those channels in a window of samples × channels.</summary>
    public void Apply(Matrix window)
    {
        for (var step = _count - 1; step >= 0; step--)
        {
            var channel = _order[step];
            for (var t = 0; t < window.Rows; t++)
            {
                window[t, channel] = 0;
                var borrowed = Vectors.Dot(_factor[_count + step], window[window.Rows - 1 - t]);
                window[t, channel] = (borrowed - Vectors.Dot(_factor[step], window[t])) / _factor[step, channel];
            }
        }
    }

    private void Eliminate(int step, int channel)
    {
        var row = _factor[step];
        _precision[channel].CopyTo(row);
        for (var earlier = 0; earlier < step; earlier++)
        {
            Vectors.AddScaled(row, _factor[earlier], -_factor[earlier, channel]);

            // Exactly 0, as rounding would let a little of a very loud channel through.
            row[_order[earlier]] = 0;
        }

        Vectors.Scale(row, 1 / Math.Sqrt(row[channel]));
        _order[step] = channel;
    }

    // The free channel with the largest partial correlation, which is a neighbour on the scalp.
    private int Donor(int channel, ReadOnlySpan<int> taken)
    {
        var donor = -1;
        var best = 0.0;
        for (var other = 0; other < _precision.Rows; other++)
        {
            var tie = -_precision[channel, other] / Math.Sqrt(_precision[other, other]);
            if (!taken.Contains(other) && (donor < 0 || tie > best))
            {
                donor = other;
                best = tie;
            }
        }

        return donor;
    }
}
