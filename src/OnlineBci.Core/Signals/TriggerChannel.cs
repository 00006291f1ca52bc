using System.Globalization;

namespace OnlineBci.Core.Signals;

/// <summary>Finds the cues in a sampled trigger line: each change to a code other than idle.</summary>
[Experimental(Preview.Id)]
public sealed class TriggerChannel(SignalChannel channel)
{
    // Samples further apart are markers in their own right, whatever rate their stream declares.
    private const double MaxGlitchSeconds = 0.05;

    // BioSemi keeps the amplifier's own state in the bits above.
    private readonly long _mask = ChannelLabels.Key(channel.Label) == "STATUS" ? 0xFFFF : -1;
    private readonly CueSource _source = new(channel.Label);
    private long? _settled;
    private (long Code, double Time)? _pending;
    private double _lastTime;

    /// <summary>
    /// Takes one sample, and gives the cue that it confirms, if any: a cue comes one sample late, with its true time.
    /// A code that is there from the start is none, and nor is one that shows for a sample while a port's bits change.
    /// </summary>
    public Cue? Take(double value, double time)
    {
        if (!double.IsFinite(value))
        {
            return null;
        }

        var code = (long)Math.Round(value) & _mask;
        var follows = time - _lastTime <= MaxGlitchSeconds;
        _lastTime = time;
        _settled ??= code;
        var cue = _pending is { } seen && !(follows && IsBetween(seen.Code, _settled.Value, code)) ? Settle(seen.Code, seen.Time) : null;
        _pending = null;
        if (code == _settled)
        {
            return cue;
        }

        if (IsIdle(code) || (!follows && cue is null))
        {
            return Settle(code, time) ?? cue;
        }

        _pending = (code, time);
        return cue;
    }

    // Some of the bits in which two codes differ have changed, and no others.
    private static bool IsBetween(long code, long before, long after) => code != after && ((code ^ before) & ~(before ^ after)) == 0;

    // Lines idle at 0, or at -1: all bits set.
    private bool IsIdle(long code) => code == 0 || code == _mask;

    private Cue? Settle(long code, double time)
    {
        _settled = code;
        return IsIdle(code) ? null : new(time, code.ToString(CultureInfo.InvariantCulture)) { Source = _source };
    }
}
