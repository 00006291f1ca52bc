using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using static OnlineBci.Lsl.Managed.Sockets;

namespace OnlineBci.Lsl.Managed;

/// <summary>Takes LSL's ports, by each system's own rules for sharing them.</summary>
internal static class PortBinder
{
    /// <summary>A socket in each configured IP family that this host has.</summary>
    public static List<Socket> BindEachFamily(LslConfig config, SocketType type) =>
        config.Families.Select(family => BindInRange(config, family, type)).OfType<Socket>().ToList() is { Count: > 0 } sockets
            ? sockets
            : throw new LslException(
                "No port is free for LSL. Close other streams, or widen PortRange or set AllowRandomPorts in lsl_api.cfg.");

    /// <summary>Binds a port that all outlets of the host share. Null if that fails.</summary>
    public static Socket? BindShared(IPEndPoint local)
    {
        Socket? socket = null;
        try
        {
            socket = Udp(local.AddressFamily);
            if (OperatingSystem.IsLinux())
            {
                // .NET's option adds SO_REUSEPORT, which BSD needs but which on Linux ties the port to one user.
                const int SolSocket = 1, SoReuseAddr = 2;
                socket.SetRawSocketOption(SolSocket, SoReuseAddr, BitConverter.GetBytes(1));
            }
            else
            {
                socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.ReuseAddress, true);
            }

            socket.SetSocketOption(Level(local.AddressFamily), SocketOptionName.PacketInformation, true);
            socket.Bind(local);
            return socket;
        }
        catch (SocketException)
        {
            socket?.Dispose();
            return null;
        }
    }

    /// <summary>
    /// The ports to try where a loopback bind succeeds beside another program's wildcard bind, whichever came first, and takes its
    /// local traffic. Those in use are left out, and the rest are taken from the top, since liblsl takes them from the bottom.
    /// </summary>
    public static IEnumerable<int> OutOfTheWay(IEnumerable<int> range, SocketType type) =>
        range.Except(Listening(type).Select(listener => listener.Port)).Reverse();

    /// <summary>The endpoints at which any program of this host listens; none if the system does not tell.</summary>
    private static IPEndPoint[] Listening(SocketType type)
    {
        try
        {
            var host = IPGlobalProperties.GetIPGlobalProperties();
            return type == SocketType.Stream ? host.GetActiveTcpListeners() : host.GetActiveUdpListeners();
        }
        catch (NetworkInformationException)
        {
            return [];
        }
    }

    /// <summary>Binds a free port of the range, exclusively; a stream socket also listens. Null if the family is unavailable.</summary>
    private static Socket? BindInRange(LslConfig config, AddressFamily family, SocketType type)
    {
        var address = config.LoopbackOnly ? IPAddress.Loopback : Any(family);
        var ports = config.LoopbackOnly && OperatingSystem.IsWindows() ? OutOfTheWay(config.Ports, type) : config.Ports;
        foreach (var port in config.AllowRandomPorts ? ports.Append(0) : ports)
        {
            Socket? socket = null;
            try
            {
                // .NET gives "Tcp" sockets SO_REUSEADDR. On BSD that lets a loopback bind shadow another program's wildcard bind.
                var protocol = OperatingSystem.IsLinux() || OperatingSystem.IsWindows() ? ProtocolType.Tcp : ProtocolType.Unspecified;
                socket = type == SocketType.Dgram ? Udp(family) : new Socket(family, type, protocol) { Blocking = false };
                if (OperatingSystem.IsWindows())
                {
                    socket.ExclusiveAddressUse = true;
                }

                socket.Bind(new IPEndPoint(address, port));
                if (type == SocketType.Stream)
                {
                    socket.Listen();
                }

                return socket;
            }
            catch (SocketException e)
            {
                socket?.Dispose();
                if (e.SocketErrorCode is not (SocketError.AddressAlreadyInUse or SocketError.AccessDenied))
                {
                    break;
                }
            }
        }

        return null;
    }
}
