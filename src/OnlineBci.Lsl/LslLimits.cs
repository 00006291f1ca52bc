using System.Text;

namespace OnlineBci.Lsl;

/// <summary>Bounds on what a peer can make us hold or do. All lie well above real use.</summary>
internal static class LslLimits
{
    public const int Channels = 65_536;
    public const double Rate = 1e7;
    public const int XmlBytes = 8 << 20;
    public const int XmlDepth = 64;
    public const int StringBytes = 4 << 20;
    public const int SampleBytes = 8 << 20;
    public const int DatagramBytes = 65_536;
    public const int HeaderBytes = 16 << 10;
    public const int QueryChars = 4096;
    public const int ConfigChars = 1 << 20;

    /// <summary>With what the outlet adds and a query's id, a reply stays within the 9,216 bytes that macOS sends at most.</summary>
    public const int ShortInfoBytes = 8192;

    /// <summary>Moves through the XML (and short pieces of text read) that one query may cost, over all outlets.</summary>
    public const int QuerySteps = 1_000_000;

    public const int ResolvedStreams = 4096;
    public const int ResolvedBytes = 16 << 20;
    public const int ClosingInlets = 64;
    public const int ConnectionsPerOutlet = 256;
    public const int QueueBytesPerReader = 64 << 20;

    /// <summary>How much of a stream waits for a slow reader.</summary>
    public const int BufferSeconds = 360;

    /// <summary>The samples a second that LSL reckons with when it sizes the buffer of an irregular stream.</summary>
    public const double IrregularRate = 100;

    /// <summary>The most that precedes a sample (a tag and a stamp) or a string (a width and a length) on the wire.</summary>
    public const int PrefixBytes = 1 + sizeof(long);

    /// <summary>Work on a query's own long strings takes time but no steps.</summary>
    public static readonly TimeSpan QueryTime = TimeSpan.FromSeconds(0.5);

    public static readonly TimeSpan Handshake = TimeSpan.FromSeconds(10);

    /// <summary>How long a closing outlet waits for queued samples to leave.</summary>
    public static readonly TimeSpan Drain = TimeSpan.FromSeconds(1);

    /// <summary>The samples of a stream that fit both <see cref="BufferSeconds"/> and <see cref="QueueBytesPerReader"/>.</summary>
    public static int BufferSamples(StreamInfo info)
    {
        var byTime = BufferSeconds * Math.Max(info.Rate, IrregularRate);
        var bySize = QueueBytesPerReader / (PrefixBytes + (info.ChannelCount * (double)Math.Max(info.Format.ValueBytes(), 1)));
        return (int)Math.Min(byTime, bySize);
    }

    /// <summary>Returns the description, or throws if no stream can have it.</summary>
    public static StreamInfo Check(StreamInfo info)
    {
        var fault =
            string.IsNullOrEmpty(info.Name) ? "has no name; every stream needs one"
            : info.ChannelCount is < 1 or > Channels ? $"has {info.ChannelCount} channels; expected 1 to {Channels}"
            : info.Rate is not (>= 0 and <= Rate) ? FormattableString.Invariant($"has a rate of {info.Rate} Hz; expected 0 to {Rate}")
            : !Enum.IsDefined(info.Format) ? $"has the format {info.Format}; expected one of LSL's seven"
            : null;
        return fault is null ? info : throw new LslException($"The stream '{info.Name}' {fault}.");
    }

    /// <summary>Throws unless readers could both find the stream and fetch its description.</summary>
    public static void CheckToPublish(StreamInfo info)
    {
        // Room for what the outlet adds.
        const int Added = 1024;
        if (Encoding.UTF8.GetByteCount(StreamXml.Write(Check(info), full: false)) > ShortInfoBytes)
        {
            throw new LslException($"A stream's name, type and source id must fit in {ShortInfoBytes - Added} bytes; shorten them.");
        }

        if (Encoding.UTF8.GetByteCount(info.ToXml()) > XmlBytes - Added)
        {
            throw new LslException($"The description of the stream '{info.Name}' exceeds the limit of {XmlBytes} bytes.");
        }
    }
}
