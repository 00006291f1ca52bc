namespace OnlineBci.Sessions.Pipeline;

/// <summary>Finds the cues in any trigger channels that come with the EEG.</summary>
internal sealed class TriggerDetector(SignalLayout layout, Action<Cue> found)
{
    private readonly (int Position, TriggerChannel Line)[] _lines =
        [.. layout.ChannelsOf(ChannelKind.Trigger).Select(i => (i, new TriggerChannel(layout.Channels[i])))];

    public void Scan(SampleChunk chunk)
    {
        for (var i = 0; i < chunk.Stamps.Length && _lines.Length > 0; i++)
        {
            foreach (var (position, line) in _lines)
            {
                var value = chunk.Values.Span[(i * layout.Channels.Count) + position];
                if (line.Take(value, chunk.Stamps.Span[i] + chunk.ClockOffset) is { } cue)
                {
                    found(cue);
                }
            }
        }
    }
}
