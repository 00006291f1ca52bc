using System.Net;
using System.Net.Sockets;

namespace OnlineBci.Lsl.Managed;

/// <summary>
/// Without a network, a liblsl reader's only query is a unicast to the shared port, which reaches one socket of the host. Outlets
/// would hide each other. A socket bound to loopback wins that query over liblsl's wildcard ones, and passes it on to all.
/// </summary>
internal sealed class QueryRelay(Socket socket, LslConfig config, SocketLoop loop) : SocketWatcher(socket)
{
    /// <summary>A thread that relays until it is disposed, for outlets that cannot do so themselves.</summary>
    public static SocketLoop Start(LslConfig config)
    {
        var loop = new SocketLoop();
        if (PortBinder.BindShared(new IPEndPoint(IPAddress.Loopback, config.DiscoveryPort)) is { } socket)
        {
            socket.EnableBroadcast = true;
            loop.Invoke(() => loop.Add(new QueryRelay(socket, config, loop)));
        }

        return loop;
    }

    /// <summary>
    /// The outlets of this host get a copy, and reply straight to the port named in it. A copy is never passed on again, as it
    /// is not unicast to the shared port.
    /// </summary>
    public static void PassOn(Socket from, byte[] query, LslConfig config)
    {
        foreach (var port in config.Ports.Except([from.Port(), config.DiscoveryPort]))
        {
            from.TrySend(query, new IPEndPoint(IPAddress.Loopback, port));
        }

        from.TrySend(query, new IPEndPoint(Sockets.LoopbackBroadcast, config.DiscoveryPort));
    }

    public override void OnReadable()
    {
        var datagram = Socket.TryReceive(loop.Buffer, out _, out var sentTo);
        if (IPAddress.Loopback.Equals(sentTo) && DiscoveryQuery.Parse(datagram) is not null)
        {
            PassOn(Socket, datagram.ToArray(), config);
        }
    }
}
