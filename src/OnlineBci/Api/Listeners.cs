using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using OnlineBci.Core;
using OnlineBci.Settings;

namespace OnlineBci.Api;

/// <summary>The listening sockets. They open first, so that a taken port stops the service before it makes a stream or file.</summary>
internal sealed class Listeners : IDisposable
{
    private const int NearbyPorts = 10;

    private readonly List<Socket> _sockets = [];

    /// <summary>Listens at each of <paramref name="wanted"/>; with none, on loopback at the default port or another.</summary>
    public Listeners(IPEndPoint[] wanted, int defaultPort = WebSettings.DefaultPort)
    {
        foreach (var endpoint in wanted)
        {
            if (Open(endpoint) is { } failure)
            {
                Dispose();
                throw Refusal(endpoint, failure);
            }
        }

        // The next ports come first, so that a second service has the same address every day.
        var ports = Enumerable.Range(defaultPort, NearbyPorts).Where(port => port <= IPEndPoint.MaxPort).Append(0);
        if (wanted is [] && !ports.Any(port => Open(new(IPAddress.Loopback, port)) is null))
        {
            throw new InputException("No port of 127.0.0.1 can be opened for the page. Give --urls another address.");
        }

        Endpoints = [.. _sockets.Select(socket => (IPEndPoint)socket.LocalEndPoint!)];
        TakenPort = wanted is [] && Endpoints[0].Port != defaultPort ? defaultPort : null;
    }

    public IReadOnlyList<IPEndPoint> Endpoints { get; }

    /// <summary>The default port, if another had to be used.</summary>
    public int? TakenPort { get; }

    /// <summary>Where a browser on this machine finds the page.</summary>
    public string Page => $"http://{(IsEverywhere(Endpoints[0].Address) ? new(IPAddress.Loopback, Endpoints[0].Port) : Endpoints[0])}";

    public static bool IsEverywhere(IPAddress address) => address.Equals(IPAddress.Any) || address.Equals(IPAddress.IPv6Any);

    public Socket At(EndPoint endpoint) => _sockets.First(socket => endpoint.Equals(socket.LocalEndPoint));

    public void Dispose() => _sockets.ForEach(socket => socket.Dispose());

    private static InputException Refusal(IPEndPoint endpoint, SocketException failure) => new(
        $"The service cannot listen at http://{endpoint}: " + failure.SocketErrorCode switch
        {
            SocketError.AddressAlreadyInUse => "the port is taken. Stop what uses it, or give --urls another; port 0 takes any free one.",
            SocketError.AccessDenied => "the port is reserved. Give --urls another, above 1023.",
            _ => $"{failure.Message}. Give --urls an address of this machine.",
        },
        failure);

    private static bool Overlap(IPEndPoint one, IPEndPoint other) =>
        one.Port == other.Port && one.AddressFamily == other.AddressFamily && (IsEverywhere(one.Address) || IsEverywhere(other.Address));

    private static IPEndPoint[] ListenersOfHost()
    {
        try
        {
            return IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners();
        }
        catch (NetworkInformationException)
        {
            return [];
        }
    }

    private SocketException? Open(IPEndPoint endpoint)
    {
        // Windows and macOS let one address be bound beside another program's wildcard, and the two would split the visitors.
        if (!OperatingSystem.IsLinux() && ListenersOfHost().Any(other => Overlap(endpoint, other)))
        {
            return new((int)SocketError.AddressAlreadyInUse);
        }

        Socket? socket = null;
        try
        {
            socket = new(endpoint.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            if (endpoint.Address.Equals(IPAddress.IPv6Any))
            {
                socket.DualMode = true;
            }

            // On Linux two programs can bind one port; only listening settles whose it is.
            socket.Bind(endpoint);
            socket.Listen();
            _sockets.Add(socket);
            return null;
        }
        catch (SocketException e)
        {
            socket?.Dispose();
            return e;
        }
    }
}
