using System.Runtime.CompilerServices;
using OnlineBci.Core.Numerics;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Preprocessing;

/// <summary>
/// The first look at raw samples: it picks the wanted channels, brings them to microvolts about their first value, holds the last
/// value in place of a NaN, and remembers which channels were lately NaN, flat or railed.
/// </summary>
internal sealed unsafe class ChannelCheck
{
    // Live EEG never repeats one value for this long; a flat or railed input does.
    private const double StuckSeconds = 0.1;

    // The filters ring for this long after the step with which a channel comes back.
    private const double SettleSeconds = 0.5;

    // No amplifier gives such a value in any unit, so it counts as NaN.
    private const double MaxValue = 1e12;

    private readonly int[] _picks;
    private readonly double[] _gains;
    private readonly double[] _first;
    private readonly double[] _last;
    private readonly double[] _changedAt;
    private readonly double[] _badUntil;
    private readonly int _stuckSamples;
    private readonly int _quarantine;
    private long _count;

    public ChannelCheck(SignalLayout layout, int[] picks, double windowSeconds)
    {
        _picks = picks;
        var width = Matrix.RoundUp(picks.Length, Matrix.TileColumns);
        _gains = new double[width];
        _first = new double[width];
        _last = new double[width];
        _changedAt = new double[width];
        _badUntil = new double[width];
        foreach (var (i, pick) in picks.Index())
        {
            _gains[i] = VoltageUnit.ToMicrovolts(layout.Channels[pick].Unit) ?? 1;
        }

        _stuckSamples = (int)(StuckSeconds * layout.Rate);
        _quarantine = (int)((windowSeconds + SettleSeconds) * layout.Rate);
        Reset();
    }

    /// <summary>Whether a fault of this channel reaches into a window that ends now.</summary>
    public bool IsBad(int channel) => _count < _badUntil[channel];

    public void Reset()
    {
        _count = 0;
        Array.Fill(_first, double.NaN);
        Array.Fill(_last, double.NaN);
        Array.Clear(_changedAt);
        Array.Clear(_badUntil);
    }

    /// <summary>Measures a channel from its last value on, in case its first was wild.</summary>
    public void Restart(int channel) => _first[channel] = _last[channel];

    /// <summary>Fills the only row of <paramref name="picked"/>.</summary>
    public void Take(ReadOnlySpan<double> sample, Matrix picked)
    {
        var row = picked[0];
        for (var i = 0; i < _picks.Length; i++)
        {
            // Streams carry float32. Rounding here gives a file and its replay the very same decisions.
            row[i] = (float)sample[_picks[i]];
        }

        if (WideLanes.IsSupported)
        {
            Check<WideLanes>(picked);
        }
        else
        {
            Check<PortableLanes>(picked);
        }
    }

    // A channel's first and last values are NaN until it has had a good one, and nothing is less or more than NaN.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Check<T>(Matrix picked)
        where T : struct, ILanes<T>
    {
        T now = T.All(++_count), max = T.All(MaxValue), stuck = T.All(_stuckSamples), release = T.All(_count + _quarantine);
        fixed (double* values = &picked.Origin, gains = _gains, firsts = _first, lasts = _last, changes = _changedAt, bans = _badUntil)
        {
            for (nint i = 0; i < _picks.Length; i += T.Count)
            {
                T value = T.Load(values + i), size = T.Abs(value), last = T.Load(lasts + i), changedAt = T.Load(changes + i);
                changedAt = T.IfLess(size, max, T.IfLess(T.Abs(value - last), T.All(1e-300), changedAt, now), changedAt);
                last = T.IfLess(size, max, value, last);
                var first = T.IfLess(T.Abs(T.Load(firsts + i)), max, T.Load(firsts + i), last);
                T.IfLess(size, max, T.IfLess(now - changedAt, stuck, T.Load(bans + i), release), release).Store(bans + i);
                T.IfLess(T.Abs(first), max, (last - first) * T.Load(gains + i), default).Store(values + i);
                changedAt.Store(changes + i);
                last.Store(lasts + i);
                first.Store(firsts + i);
            }
        }
    }
}
