using System.Globalization;
using System.Text;

namespace OnlineBci.Lsl.Managed;

/// <summary>A resolver's question: which streams match?</summary>
internal sealed record DiscoveryQuery(string Predicate, int ReplyPort, string Id)
{
    // The reply repeats the id, and must still fit one datagram.
    private const int MaxIdLength = 256;

    public static DiscoveryQuery? Parse(ReadOnlySpan<byte> datagram) =>
        datagram.StartsWith("LSL:shortinfo"u8)
        && Encoding.UTF8.GetString(datagram).Split('\n', 4, StringSplitOptions.TrimEntries)
            is ["LSL:shortinfo", var predicate, var last, ..]
        && last.Split(' ', StringSplitOptions.RemoveEmptyEntries) is [var port, { Length: <= MaxIdLength } id]
        && ushort.TryParse(port, CultureInfo.InvariantCulture, out var number) && number > 0
            ? new DiscoveryQuery(predicate, number, id)
            : null;

    public byte[] ToBytes() => Encoding.UTF8.GetBytes(FormattableString.Invariant($"LSL:shortinfo\r\n{Predicate}\r\n{ReplyPort} {Id}\r\n"));

    public byte[] Reply(ReadOnlySpan<byte> shortInfo) => [.. Encoding.UTF8.GetBytes($"{Id}\r\n"), .. shortInfo];

    /// <summary>The stream in a reply to this query; null for any other datagram.</summary>
    public StreamInfo? ReadReply(ReadOnlySpan<byte> datagram)
    {
        var end = datagram.IndexOf((byte)'\n');
        try
        {
            return end >= 0 && Ascii.Equals(datagram[..end].TrimEnd((byte)'\r'), Id) ? StreamXml.Parse(datagram[(end + 1)..]) : null;
        }
        catch (LslException)
        {
            // One broken outlet must not keep the others from being listed.
            return null;
        }
    }
}
