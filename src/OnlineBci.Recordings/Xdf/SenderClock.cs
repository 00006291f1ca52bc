using System.Runtime.CompilerServices;

namespace OnlineBci.Recordings.Xdf;

/// <summary>
/// Follows a stream's samples in file order, and knows which of the sender's clocks stamped each. The stamp alone cannot tell,
/// since a clock that was reset gives the same readings again.
/// </summary>
internal sealed class SenderClock(List<ClockSegment> segments, double period)
{
    // How long a sample may wait before it is written, and the usual time between offsets.
    private const double SlackSeconds = 5;
    private const double JumpSeconds = 0.5;

    private int _index;
    private double _previous = double.NegativeInfinity;

    public ClockSegment Segment => segments[_index];

    /// <summary>Takes the next stamp and the position of its chunk. Tells whether the stream resumes on another clock.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Take(double stamp, long position)
    {
        var breaks = MayHaveChanged(position) && MoveOn(stamp, position);
        _previous = stamp;
        return breaks;
    }

    private bool MayHaveChanged(long position) => _index + 1 < segments.Count && position > Segment.Last.Position;

    private bool MoveOn(double stamp, long position)
    {
        var before = Segment;
        var unbroken = period > 0 && Math.Abs(stamp - _previous - period) < JumpSeconds;
        while (MayHaveChanged(position) && (IsOverdue(position) || (!unbroken && FitsNext(stamp, position))))
        {
            _index++;
        }

        return Segment != before && (!unbroken || Math.Abs(Segment.OffsetAt(stamp) - before.OffsetAt(stamp)) > JumpSeconds);
    }

    // Samples of the old clock may still follow the first offset of the new one, but no later offset.
    private bool IsOverdue(long position) => position > segments[_index + 1].SecondPosition
        || (_index + 2 < segments.Count && position > segments[_index + 2].First.Position)
        || (Segment.SecondPosition == long.MaxValue && _index > 0 && position > segments[_index + 1].First.Position);

    // The right clock puts the sample between the offsets that surround it in the file.
    private bool FitsNext(double stamp, long position)
    {
        var next = segments[_index + 1];
        var measured = position > next.First.Position;
        var byOld = stamp + Segment.OffsetAt(stamp);
        var byNew = stamp + next.OffsetAt(stamp);
        double Misfit(double time, double latest) =>
            Math.Max(0, Math.Max(Segment.Last.RecorderTime - SlackSeconds - time, time - latest));

        var old = Misfit(byOld, next.First.RecorderTime);
        var fresh = Misfit(byNew, (measured ? next.Last : next.First).RecorderTime + SlackSeconds);

        // Where both fit, a break in a regular stream is the change. A marker goes to the clock that was measured nearer to it.
        return fresh != old ? fresh < old
            : period > 0 || measured || next.First.RecorderTime - byNew < byOld - Segment.Last.RecorderTime;
    }
}
