namespace OnlineBci.Lsl;

/// <summary>What a stream says of one channel.</summary>
/// <param name="Label">Its name, such as "Cz"; may be empty.</param>
/// <param name="Unit">Such as "microvolts".</param>
/// <param name="Type">Such as "EEG".</param>
public sealed record ChannelInfo(string Label, string Unit = "", string Type = "");

/// <summary>The description of a stream.</summary>
public sealed record StreamInfo
{
    /// <summary>Describes a stream to publish.</summary>
    public StreamInfo(string name, string type, int channelCount, double rate, ChannelFormat format, string sourceId = "")
    {
        Name = name;
        Type = type;
        ChannelCount = channelCount;
        Rate = rate;
        Format = format;
        SourceId = sourceId;
    }

    /// <summary>The name that users pick it by.</summary>
    public string Name { get; init; }

    /// <summary>The kind of content, such as "EEG" or "Markers".</summary>
    public string Type { get; init; }

    /// <summary>Values in a sample.</summary>
    public int ChannelCount { get; init; }

    /// <summary>The nominal rate in Hz; 0 if irregular.</summary>
    public double Rate { get; init; }

    /// <summary>The type of the values on the wire.</summary>
    public ChannelFormat Format { get; init; }

    /// <summary>The identity of the source across restarts; may be empty.</summary>
    public string SourceId { get; init; }

    /// <summary>The channels as described. LSL does not check them: there may be none, or not <see cref="ChannelCount"/>.</summary>
    public IReadOnlyList<ChannelInfo> Channels
    {
        get;
        init
        {
            // New channels outdate a received description.
            field = value;
            Description = null;
        }
    } = [];

    /// <summary>The identity of one outlet, new at each start; empty until published.</summary>
    public string Uid { get; init; } = "";

    /// <summary>The host that the outlet says it runs on.</summary>
    public string Hostname { get; init; } = "";

    /// <summary>When the outlet was made, on its own host's clock.</summary>
    public double CreatedAt => Origin.CreatedAt;

    /// <summary>The whole <c>desc</c> element of a received stream, as XML.</summary>
    internal string? Description { get; init; }

    internal StreamOrigin Origin { get; init; } = new();

    /// <summary>The full XML, as an XDF stream header holds it. A received stream keeps its whole <c>desc</c>.</summary>
    public string ToXml() => StreamXml.Write(this, full: true);
}
