namespace OnlineBci.Sessions.Sources;

/// <summary>
/// Puts EEG and cues on the local LSL clock. LSL's own correction assumes that a sender stamps with its LSL clock, but some use
/// Unix time, or count from 0. Those are aligned by when their samples arrive.
/// </summary>
internal sealed class ClockAlignment
{
    // Seconds. No network or buffer delays a sample for longer.
    private const double MaxBehind = 60;

    // A replay at high speed runs far ahead, and is no foreign clock.
    private const double MaxAhead = 30 * 86_400;

    // Faster than any amplifier's clock drifts, and slow enough that a late chunk hardly counts.
    private const double MaxDrift = 0.005;

    // The year 2001. An LSL clock counts from the start of its machine, and never gets this far.
    private const double EarliestUnixTime = 1e9;

    // The EEG thread writes, and the cue thread reads.
    private readonly Lock _gate = new();
    private bool _judged;
    private double _shift;
    private double _arrivedAt;
    private double? _lead;

    /// <summary>Whether the EEG's stamps are on a clock of their own.</summary>
    public bool IsForeign { get; private set; }

    public static string NameOfClock(double stamp) => stamp > EarliestUnixTime ? "Unix time" : "a clock of its own";

    public void Reset()
    {
        lock (_gate)
        {
            _judged = IsForeign = false;
            _shift = 0;
            _lead = null;
        }
    }

    /// <summary>What to add to the stamps of a chunk whose last one is <paramref name="stamp"/>.</summary>
    public double OffsetOfEeg(double stamp, double lslOffset, double now)
    {
        lock (_gate)
        {
            var delay = now - stamp - lslOffset;
            if (!double.IsFinite(delay))
            {
                return lslOffset + _shift;
            }

            if (!_judged)
            {
                _judged = true;
                IsForeign = IsFarOff(delay);
                _shift = IsForeign ? delay : 0;
            }
            else if (IsForeign)
            {
                // No sample arrives before it is taken, so the smallest delays are the true ones.
                _shift = IsFarOff(delay - _shift) ? delay : Math.Min(delay, _shift + (MaxDrift * (now - _arrivedAt)));
            }

            _arrivedAt = now;
            _lead = _shift - delay;
            return lslOffset + _shift;
        }
    }

    /// <summary>The local time of a cue stamped on the LSL clock or on the EEG's; null if it is on neither.</summary>
    public double? TimeOfCue(double corrected, double now)
    {
        lock (_gate)
        {
            var present = now + (_lead ?? 0);
            var time = Math.Abs(corrected + _shift - present) < Math.Abs(corrected - present) ? corrected + _shift : corrected;
            return IsFarOff(present - time) && IsFarOff(now - time) ? null : time;
        }
    }

    private static bool IsFarOff(double delay) => delay is not (>= -MaxAhead and <= MaxBehind);
}
