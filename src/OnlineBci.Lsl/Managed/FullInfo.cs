using System.Net;
using System.Net.Sockets;

namespace OnlineBci.Lsl.Managed;

/// <summary>Fetches the full description of a stream that a <see cref="Resolver"/> found.</summary>
internal static class FullInfo
{
    /// <summary>The outlet's host and its ports there.</summary>
    public static (IPAddress Host, StreamPorts Ports) Locate(StreamInfo resolved, LslConfig config)
    {
        // A description may name another host, which the machine scope must not contact.
        var origin = resolved.Origin;
        var ports = origin.RepliedFrom!.AddressFamily == AddressFamily.InterNetwork ? origin.V4 : origin.V6;
        var host = config.LoopbackOnly ? IPAddress.Loopback : IPAddress.TryParse(ports.Address, out var named) ? named : origin.RepliedFrom;
        return (host, ports);
    }

    /// <exception cref="StreamLostException">It does not arrive, or cannot be used.</exception>
    public static StreamInfo Fetch(StreamInfo resolved, LslConfig config, Deadline deadline)
    {
        var (host, ports) = Locate(resolved, config);
        var xml = Download(resolved, new IPEndPoint(host, ports.Data), deadline);
        StreamInfo full;
        try
        {
            full = StreamXml.Parse(xml);
        }
        catch (LslException e)
        {
            throw new StreamLostException(
                $"Cannot read the stream '{resolved.Name}'. {e.Message} Mend it in the program that sends it.", e);
        }

        return full.Uid == resolved.Uid
            ? full with { Origin = full.Origin with { RepliedFrom = resolved.Origin.RepliedFrom } }
            : throw new StreamLostException(
                $"Cannot read the stream '{resolved.Name}'. Its port now belongs to another stream. Check that its source is running.");
    }

    public static StreamLostException Unreachable(StreamInfo resolved, IPEndPoint data, Exception cause) => new(
        $"Cannot read the stream '{resolved.Name}' at {data}. {cause.Message.TrimEnd('.')}. "
        + "Check that its source is running and that no firewall blocks that TCP port.",
        cause);

    private static byte[] Download(StreamInfo resolved, IPEndPoint data, Deadline deadline)
    {
        try
        {
            using var client = new DataClient(data, "LSL:fullinfo\r\n"u8.ToArray(), deadline);
            while (client.Receive(deadline, LslLimits.XmlBytes))
            {
                // The close is the only end marker.
            }

            return client.Ended && !client.Unread.IsEmpty
                ? client.Unread.ToArray() : throw new LslException("Its description did not arrive in time.");
        }
        catch (Exception e) when (e is SocketException or LslException)
        {
            throw Unreachable(resolved, data, e);
        }
    }
}
