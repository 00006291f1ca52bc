using System.Runtime.CompilerServices;
using OnlineBci.Core.Signals;

namespace OnlineBci.Recordings.Xdf;

/// <summary>
/// Gives samples rising times on the recorder's clock. As in the live service, the raw stamps are dejittered first and the
/// offset is added after, so both find the same gaps.
/// </summary>
internal sealed class SignalTimeline(SignalLayout layout)
{
    // The clock holds samples back for some seconds, which at an absurd rate would be the whole file.
    private const int MaxHeldValues = 1 << 21;

    private readonly double _period = layout.Rate > 0 ? 1 / layout.Rate : 0;
    private SampleClock _clock = new(layout.Channels.Count, layout.Rate);
    private double[] _times = [];
    private double _last = double.NegativeInfinity;
    private double _shift;
    private long _held;
    private bool _afterBreak;

    /// <summary>Takes samples of one clock. With <paramref name="thenBreak"/>, no sample follows on from them.</summary>
    public IEnumerable<SampleBlock> Add(SampleBlock raw, ClockSegment segment, bool thenBreak)
    {
        _held += raw.Values.Length;
        foreach (var block in _period > 0 ? _clock.Add(raw.Values.Span, raw.Times.Span) : raw.Times.IsEmpty ? [] : [raw])
        {
            yield return ToRecorderTime(block, segment);
        }

        if (thenBreak || _held > MaxHeldValues)
        {
            foreach (var block in _clock.Flush())
            {
                yield return ToRecorderTime(block, segment);
            }
        }

        if (thenBreak)
        {
            _clock = new(layout.Channels.Count, layout.Rate);
            _afterBreak = double.IsFinite(_last);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private SampleBlock ToRecorderTime(SampleBlock block, ClockSegment segment)
    {
        var stamps = block.Times.Span;
        var afterGap = block.AfterGap || _afterBreak;
        if (afterGap && _period > 0)
        {
            // A smaller step back is jitter, and is made up for by spacing the next samples closer.
            var back = _last + _period - (stamps[0] + segment.OffsetAt(stamps[0]));
            _shift = back > ClockSegment.ResetSeconds ? Math.Max(_shift, back) : 0;
        }

        if (_times.Length < stamps.Length)
        {
            _times = new double[2 * stamps.Length];
        }

        for (var i = 0; i < stamps.Length; i++)
        {
            var time = stamps[i] + segment.OffsetAt(stamps[i]) + _shift;
            _times[i] = _last = _period > 0 ? Math.Max(time, Math.BitIncrement(_last + (_period / 2))) : time;
        }

        _held -= block.Values.Length;
        _afterBreak = false;
        return new(block.Values, _times.AsMemory(0, stamps.Length), afterGap);
    }
}
