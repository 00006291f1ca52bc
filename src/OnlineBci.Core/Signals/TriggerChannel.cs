using System.Globalization;

namespace OnlineBci.Core.Signals;

/// <summary>Finds the cues in a sampled trigger line: each change to a code other than idle.</summary>
[Experimental(Preview.Id)]
public sealed class TriggerChannel(SignalChannel channel)
{
    // BioSemi keeps the amplifier's own state in the bits above.
    private readonly long _mask = ChannelLabels.Key(channel.Label) == "STATUS" ? 0xFFFF : -1;
    private long? _last;

    /// <summary>Takes one sample, and gives the cue that starts with it, if any. A code that is there from the start is none.</summary>
    public Cue? Take(double value, double time)
    {
        if (!double.IsFinite(value))
        {
            return null;
        }

        // Lines idle at 0, or at -1: all bits set.
        var code = (long)Math.Round(value) & _mask;
        var starts = code != (_last ?? code) && code != 0 && code != _mask;
        _last = code;
        return starts ? new(time, code.ToString(CultureInfo.InvariantCulture)) : null;
    }
}
