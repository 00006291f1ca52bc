namespace OnlineBci.Recordings.Xdf;

/// <summary>One measurement of how far the recorder's clock was ahead of a sender's.</summary>
/// <param name="Time">Seconds on the sender's clock.</param>
/// <param name="Value">Seconds to add.</param>
/// <param name="Position">Where in the file it stands.</param>
internal readonly record struct ClockOffset(double Time, double Value, long Position)
{
    public double RecorderTime => Time + Value;
}

/// <summary>A stretch in which a sender kept one clock. Robust lines, each through a few minutes of offsets, follow its drift.</summary>
internal sealed class ClockSegment
{
    /// <summary>Neither jitter nor a slow measurement moves a stamp or an offset this far, so the clock was reset.</summary>
    public const double ResetSeconds = 1;

    private const int OffsetsPerLine = 24;
    private const double MaxDrift = 1e-3;
    private const double StepSeconds = 0.1;

    // A measurement errs by less than its round trip, whereas the clocks of two hosts differ by their uptimes.
    private const double MaxOutlierSeconds = 60;
    private const int MaxOutliersInARow = 3;

    private readonly double[] _times;
    private readonly (double Time, double Value, double Drift)[] _lines;

    private ClockSegment(List<ClockOffset> offsets)
    {
        First = offsets[0];
        Last = offsets[^1];
        SecondPosition = offsets.Count > 1 ? offsets[1].Position : long.MaxValue;
        var lines = (offsets.Count + OffsetsPerLine - 1) / OffsetsPerLine;
        int Edge(int line) => (int)((long)line * offsets.Count / lines);
        _lines = [.. Enumerable.Range(0, lines).Select(i => Fit(offsets[Edge(i)..Edge(i + 1)])).OrderBy(line => line.Time)];
        _times = Array.ConvertAll(_lines, line => line.Time);
    }

    public ClockOffset First { get; }

    public ClockOffset Last { get; }

    /// <summary>Where the file holds the second offset; never, if there is only one.</summary>
    public long SecondPosition { get; }

    /// <summary>Splits offsets at each reset and lasting step. With no offset, the sender's clock is taken for the recorder's.</summary>
    public static List<ClockSegment> Split(List<ClockOffset> offsets)
    {
        var segments = new List<ClockSegment>();
        var run = new List<ClockOffset> { offsets.FirstOrDefault() };
        for (var i = 1; i < offsets.Count; i++)
        {
            var last = run[^1];
            var offset = offsets[i];
            if (!Agree(last, offset))
            {
                var step = Math.Abs(offset.Value - last.Value);
                var later = offsets.Skip(i + 1).Take(MaxOutliersInARow);
                if ((step < MaxOutlierSeconds && later.Any(next => Agree(last, next))) || (step < ResetSeconds && !later.Any()))
                {
                    continue;
                }

                // The very first measurement can be the outlier too.
                if (i > 1 || step >= ResetSeconds)
                {
                    segments.Add(new(run));
                }

                run.Clear();
            }

            run.Add(offset);
        }

        segments.Add(new(run));
        return segments;
    }

    /// <summary>The seconds to add to a stamp to get the recorder's time.</summary>
    public double OffsetAt(double stamp)
    {
        var found = Array.BinarySearch(_times, stamp);
        var after = found < 0 ? ~found : found;
        if (found < 0 && after > 0 && after < _lines.Length)
        {
            var from = _lines[after - 1];
            var to = _lines[after];
            return double.Lerp(from.Value, to.Value, (stamp - from.Time) / (to.Time - from.Time));
        }

        // Stamps that are not on the measured clock at all, such as Unix times, must not multiply the drift.
        const double MaxReachSeconds = 3600;
        var line = _lines[Math.Min(after, _lines.Length - 1)];
        return line.Value + (line.Drift * Math.Clamp(stamp - line.Time, -MaxReachSeconds, MaxReachSeconds));
    }

    private static bool Agree(ClockOffset earlier, ClockOffset later) => later.Time > earlier.Time - ResetSeconds
        && Math.Abs(later.Value - earlier.Value) < StepSeconds + (MaxDrift * Math.Abs(later.RecorderTime - earlier.RecorderTime));

    // Theil and Sen's line: the median of the slopes between all pairs.
    private static (double Time, double Value, double Drift) Fit(List<ClockOffset> offsets)
    {
        var slopes = from a in offsets from b in offsets where b.Time - a.Time >= 1 select (b.Value - a.Value) / (b.Time - a.Time);
        var drift = Math.Clamp(Median(slopes.DefaultIfEmpty()), -MaxDrift, MaxDrift);
        var time = Median(offsets.Select(offset => offset.Time));
        return (time, Median(offsets.Select(offset => offset.Value - (drift * (offset.Time - time)))), drift);
    }

    private static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values];
        Array.Sort(sorted);
        return (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
    }
}
