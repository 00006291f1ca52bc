namespace OnlineBci.Core.Signals;

/// <summary>What each sample of a signal holds, and how often samples come.</summary>
/// <param name="Channels">The channels, in the order of a sample's values.</param>
/// <param name="Rate">The nominal sampling rate in Hz; 0 for an irregular signal.</param>
public sealed record SignalLayout(IReadOnlyList<SignalChannel> Channels, double Rate)
{
    /// <summary>The names of the channels. One without a label is called by its position: <c>#1</c>, <c>#2</c>, …</summary>
    public string[] ChannelNames() =>
        [.. Channels.Select((channel, i) => string.IsNullOrWhiteSpace(channel.Label) ? $"#{i + 1}" : channel.Label.Trim())];

    /// <summary>The positions of the channels of one kind.</summary>
    public int[] ChannelsOf(ChannelKind kind) => [.. Kinds().Index().Where(one => one.Item == kind).Select(one => one.Index)];

    /// <summary>What each channel measures, by its type and label, and by its unit beside those of the others.</summary>
    public ChannelKind[] Kinds()
    {
        ChannelKind[] kinds = [.. Channels.Select(ChannelKinds.Of)];
        foreach (var i in ForeignUnits.Among([.. Enumerable.Range(0, kinds.Length).Where(i => kinds[i] == ChannelKind.Eeg)], Channels))
        {
            kinds[i] = ChannelKind.Other;
        }

        return kinds;
    }
}

/// <summary>One channel, as its source describes it. Any of the texts may be empty.</summary>
/// <param name="Label">The name, such as <c>C3</c> or <c>EEG C3-Ref</c>.</param>
/// <param name="Unit">The unit of the values, such as <c>microvolts</c>.</param>
/// <param name="Type">The declared type, such as <c>EEG</c> or <c>EOG</c>.</param>
public sealed record SignalChannel(string Label, string Unit = "", string Type = "");
