using OnlineBci.Recordings.Xdf;

namespace OnlineBci.Sessions;

/// <summary>How EEG and cues are described on LSL.</summary>
[Experimental("OBCI001")]
public static class LslStreams
{
    /// <summary>What to try when no stream is visible.</summary>
    public const string NetworkHint =
        "Start the amplifier's LSL program. In a container use host networking; across a VPN or router name its host "
        + "under KnownPeers in lsl_api.cfg; let firewalls pass UDP 16571-16603 and TCP 16572-16603.";

    internal const string DecisionType = "BCI";

    /// <summary>Whether a stream says that it is EEG. OpenViBE calls its EEG "signal".</summary>
    public static bool IsEeg(StreamInfo stream) => IsSignal(stream) && stream.Type.ToUpperInvariant() is "EEG" or "SIGNAL";

    /// <summary>A stream that declares no rate may be a signal too, if it has enough channels to decode and is not typed as cues.</summary>
    internal static bool IsSignal(StreamInfo stream) => stream is { Format: not ChannelFormat.String, Type: not DecisionType }
        && (stream.Rate > 0 || (stream.ChannelCount >= 4 && !stream.Type.Contains("marker", StringComparison.OrdinalIgnoreCase)));

    /// <summary>A stream's channels. Descriptions that do not add up to its channel count cannot be trusted, and are dropped.</summary>
    internal static SignalLayout LayoutOf(StreamInfo stream) => new(
        stream.Channels.Count == stream.ChannelCount
            ? [.. stream.Channels.Select(channel => new SignalChannel(channel.Label, channel.Unit, channel.Type))]
            : [.. Enumerable.Repeat(new SignalChannel(""), stream.ChannelCount)],
        stream.Rate);

    internal static StreamInfo DescribeEeg(string name, SignalLayout layout) =>
        new(name, "EEG", layout.Channels.Count, layout.Rate, ChannelFormat.Float32, SourceId(name))
        {
            Channels = [.. layout.Channels.Select(channel => new ChannelInfo(channel.Label, channel.Unit, channel.Type))],
        };

    internal static StreamInfo DescribeMarkers(string name) => new(name, "Markers", 1, 0, ChannelFormat.String, SourceId(name));

    internal static StreamInfo DescribeDurations(string markers) =>
        new(CueDurations.NameFor(markers), CueDurations.Type, 1, 0, ChannelFormat.String, SourceId(CueDurations.NameFor(markers)));

    /// <summary>It is the same at every start, so that readers reconnect by themselves.</summary>
    internal static string SourceId(string name) => $"{name}@{Environment.MachineName}";
}
