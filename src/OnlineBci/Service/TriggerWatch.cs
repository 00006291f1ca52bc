using OnlineBci.Core.Signals;

namespace OnlineBci.Service;

/// <summary>Passes on the cues of any trigger channels that come with the EEG.</summary>
internal sealed class TriggerWatch(Action<Cue> cued)
{
    private (int Position, TriggerChannel Line)[] _lines = [];

    public void Handle(EegNews news)
    {
        if (news is Connected { Layout: var layout })
        {
            _lines = [.. layout.ChannelsOf(ChannelKind.Trigger).Select(i => (i, new TriggerChannel(layout.Channels[i])))];
        }
        else if (news is Chunk chunk && _lines.Length > 0)
        {
            var width = chunk.Values.Length / chunk.Stamps.Length;
            for (var i = 0; i < chunk.Stamps.Length; i++)
            {
                foreach (var (position, line) in _lines)
                {
                    if (line.Take(chunk.Values[(i * width) + position], chunk.Stamps[i] + chunk.ClockOffset) is { } cue)
                    {
                        cued(cue);
                    }
                }
            }
        }
    }
}
