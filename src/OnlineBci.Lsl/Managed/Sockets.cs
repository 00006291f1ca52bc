using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;

namespace OnlineBci.Lsl.Managed;

/// <summary>Makes non-blocking sockets that behave alike on Linux, Windows and macOS.</summary>
internal static class Sockets
{
    /// <summary>On Linux it reaches every socket on a port of this host, where unicast reaches one. It never leaves the host.</summary>
    public static readonly IPAddress LoopbackBroadcast = IPAddress.Parse("127.255.255.255");

    private static readonly IPNetwork MulticastV4 = IPNetwork.Parse("224.0.0.0/4");

    public static Socket Udp(AddressFamily family)
    {
        var socket = new Socket(family, SocketType.Dgram, ProtocolType.Udp) { Blocking = false };
        if (OperatingSystem.IsWindows())
        {
            // Otherwise a datagram sent to a closed port makes the next receive fail.
            const int SioUdpConnReset = unchecked((int)0x9800000C);
            socket.IOControl(SioUdpConnReset, new byte[4], null);
        }

        return socket;
    }

    /// <summary>Leaves the ready sockets in the lists. It may return early with none, so callers check their deadline.</summary>
    public static void Select(List<Socket>? readable, List<Socket>? writable, List<Socket>? failed, Deadline deadline)
    {
        try
        {
            Socket.Select(readable, writable, failed, deadline.LeftMicroseconds);
        }
        catch (SocketException e) when (e.SocketErrorCode == SocketError.Interrupted)
        {
            // On macOS this is select(2), which any signal can cut short.
            readable?.Clear();
            writable?.Clear();
            failed?.Clear();
        }
    }

    public static IPAddress Any(AddressFamily family) => family == AddressFamily.InterNetwork ? IPAddress.Any : IPAddress.IPv6Any;

    public static SocketOptionLevel Level(AddressFamily family) =>
        family == AddressFamily.InterNetwork ? SocketOptionLevel.IP : SocketOptionLevel.IPv6;

    public static int Port(this Socket socket) => ((IPEndPoint)socket.LocalEndPoint!).Port;

    public static bool IsMulticast(this IPAddress address) =>
        address.AddressFamily == AddressFamily.InterNetwork ? MulticastV4.Contains(address) : address.IsIPv6Multicast;

    /// <summary>For steps that may fail on one interface or address while the others work.</summary>
    public static bool Try(Action step)
    {
        try
        {
            step();
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }

    public static void TrySend(this Socket socket, byte[] datagram, EndPoint to) => Try(() => socket.SendTo(datagram, to));

    /// <summary>The next datagram, in the buffer; empty if there is none.</summary>
    public static ReadOnlySpan<byte> TryReceive(this Socket socket, byte[] buffer, out IPEndPoint sender, out IPAddress? sentTo)
    {
        EndPoint from = new IPEndPoint(Any(socket.AddressFamily), 0);
        var length = 0;
        var flags = SocketFlags.None;
        var packet = default(IPPacketInformation);
        Try(() => length = socket.ReceiveMessageFrom(buffer, ref flags, ref from, out packet));
        sender = (IPEndPoint)from;
        sentTo = packet.Address;
        return buffer.AsSpan(0, length);
    }

    /// <summary>The interfaces to multicast on, loopback included, each by one address and its IPv6 index.</summary>
    public static List<(IPAddress Address, int Index)> Interfaces(LslConfig config, AddressFamily family)
    {
        var found = new List<(IPAddress, int)>();
        try
        {
            foreach (var adapter in NetworkInterface.GetAllNetworkInterfaces().Where(a => a.OperationalStatus != OperationalStatus.Down))
            {
                var properties = adapter.GetIPProperties();
                var address = properties.UnicastAddresses.Select(a => a.Address)
                    .FirstOrDefault(a => a.AddressFamily == family && Chosen(a));
                if (address is not null)
                {
                    found.Add((address, family == AddressFamily.InterNetworkV6 ? properties.GetIPv6Properties().Index : 0));
                }
            }
        }
        catch (NetworkInformationException)
        {
            // Some sandboxes do not list adapters; the system's default one may still work.
            found.AddRange(config.Interfaces.DefaultIfEmpty(Any(family)).Where(a => a.AddressFamily == family).Select(a => (a, 0)));
        }

        return found;

        bool Chosen(IPAddress address) =>
            config.Interfaces.Count == 0 || config.Interfaces.Any(a => a.GetAddressBytes().SequenceEqual(address.GetAddressBytes()));
    }
}
