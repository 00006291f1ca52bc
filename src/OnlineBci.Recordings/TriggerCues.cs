using OnlineBci.Core.Signals;

namespace OnlineBci.Recordings;

/// <summary>Collects the cues of a signal's trigger channels as its samples pass by.</summary>
internal sealed class TriggerCues(SignalLayout layout, IReadOnlyList<Cue> stateCues)
{
    /// <summary>A channel with more is a counter or a sensor, and its cues would fill the memory.</summary>
    public const int MostPerChannel = 100_000;

    /// <summary>Bounds the memory where many channels are named like triggers.</summary>
    private const int MostInAll = 4 * MostPerChannel;

    // The samples of an irregular stream are events already, and its reader gives them as markers.
    private readonly List<(int Position, TriggerChannel Line, List<Cue> Cues)> _lines = layout.Rate > 0
        ? [.. layout.ChannelsOf(ChannelKind.Trigger).Select(i => (i, new TriggerChannel(layout.Channels[i]), new List<Cue>()))]
        : [];

    private int _held;

    public IEnumerable<Cue> Cues => _lines.SelectMany(line => line.Cues).Concat(stateCues);

    public List<string> Warnings { get; } = [];

    /// <summary>Reads the signal only if, and only while, it has a trigger channel.</summary>
    public static TriggerCues Of(RecordedSignal signal)
    {
        var found = new TriggerCues(signal.Layout, signal.StateCues);
        if (found._lines.Count > 0)
        {
            foreach (var block in signal.Read().TakeWhile(_ => found._lines.Count > 0))
            {
                found.Take(block);
            }
        }

        return found;
    }

    public void Take(SampleBlock block)
    {
        var width = layout.Channels.Count;
        var values = block.Values.Span;
        var times = block.Times.Span;
        for (var index = _lines.Count - 1; index >= 0; index--)
        {
            var (position, line, cues) = _lines[index];
            for (var i = 0; i < times.Length; i++)
            {
                if (line.Take(values[(i * width) + position], times[i]) is { } cue)
                {
                    cues.Add(cue);
                    _held++;
                }
            }

            if (cues.Count > MostPerChannel || _held > MostInAll)
            {
                Warnings.Add($"Channel '{layout.Channels[position].Label}' changes too often to be a trigger line, so it gives no cues.");
                _held -= cues.Count;
                _lines.RemoveAt(index);
            }
        }
    }
}
