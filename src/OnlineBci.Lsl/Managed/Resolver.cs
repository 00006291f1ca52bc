using System.Net;
using System.Net.Sockets;

namespace OnlineBci.Lsl.Managed;

/// <summary>One search for streams, on the calling thread.</summary>
internal sealed class Resolver : IDisposable
{
    private const double FirstRepeatSeconds = 0.1, LongestRepeatSeconds = 0.5, CancelCheckSeconds = 0.05;
    private const int ReceiveBufferBytes = 4 << 20, MaxRepliesPerTurn = 256;

    private readonly LslConfig _config;
    private readonly Dictionary<Socket, DiscoveryQuery> _queries;
    private readonly List<Task<IPAddress[]>> _peers;
    private readonly OrderedDictionary<string, StreamInfo> _found = [];
    private readonly HashSet<int> _seen = [];
    private readonly byte[] _buffer = new byte[LslLimits.DatagramBytes];
    private int _keptBytes;

    public Resolver(LslConfig config, string predicate)
    {
        _config = config;
        var text = StreamQuery.InSession(config.SessionId, predicate);
        var id = FormattableString.Invariant($"{Random.Shared.NextInt64()}");

        // Queries leave from the reply socket, since firewalls drop replies to a port that never sent anything.
        _queries = PortBinder.BindEachFamily(config, SocketType.Dgram).ToDictionary(s => s, s => new DiscoveryQuery(text, s.Port(), id));
        foreach (var socket in _queries.Keys)
        {
            // Every outlet replies at once, and several times.
            Sockets.Try(() => socket.ReceiveBufferSize = ReceiveBufferBytes);
            Sockets.Try(() => socket.EnableBroadcast = true);
            Sockets.Try(() =>
                socket.SetSocketOption(Sockets.Level(socket.AddressFamily), SocketOptionName.MulticastTimeToLive, config.Ttl));
        }

        _peers = [.. config.KnownPeers.Select(LookUp)];
    }

    public List<StreamInfo> Run(int minimum, Deadline deadline, CancellationToken ct)
    {
        var repeat = default(Deadline);
        var interval = FirstRepeatSeconds;
        var ready = new List<Socket>();
        do
        {
            ct.ThrowIfCancellationRequested();
            if (repeat.Passed)
            {
                foreach (var (socket, query) in _queries)
                {
                    Ask(socket, query.ToBytes());
                }

                repeat = Deadline.After(interval);
                interval = Math.Min(2 * interval, LongestRepeatSeconds);
            }

            ready.Clear();
            ready.AddRange(_queries.Keys);
            var wake = deadline.OrSooner(repeat).OrSooner(ct.CanBeCanceled ? Deadline.After(CancelCheckSeconds) : Deadline.Never);
            Sockets.Select(ready, null, null, wake);
            ready.ForEach(Collect);
        }
        while (!deadline.Passed && (minimum <= 0 || _found.Count < minimum));

        return [.. _found.Values];
    }

    public void Dispose()
    {
        foreach (var socket in _queries.Keys)
        {
            socket.Dispose();
        }
    }

    /// <summary>A slow or failing name server delays only its own peer.</summary>
    private static async Task<IPAddress[]> LookUp(string host)
    {
        try
        {
            return await Dns.GetHostAddressesAsync(host).ConfigureAwait(false);
        }
        catch (Exception e) when (e is SocketException or ArgumentException)
        {
            return [];
        }
    }

    private void Ask(Socket socket, byte[] query)
    {
        var family = socket.AddressFamily;
        var addresses = _config.Addresses.Where(a => a.AddressFamily == family).ToLookup(a => a.IsMulticast());

        // Unicast to the shared port reaches one outlet only, so this host's are also asked on their own ports.
        var local = addresses[false].Contains(IPAddress.Loopback);
        var hosts = _peers.Where(p => p.IsCompletedSuccessfully).SelectMany(p => p.Result).Concat(local ? [IPAddress.Loopback] : []);
        foreach (var host in hosts.Where(a => a.AddressFamily == family).Distinct())
        {
            foreach (var port in _config.Ports)
            {
                socket.TrySend(query, new IPEndPoint(host, port));
            }
        }

        foreach (var address in addresses[false].Concat(local ? [Sockets.LoopbackBroadcast] : []))
        {
            socket.TrySend(query, new IPEndPoint(address, _config.DiscoveryPort));
        }

        foreach (var (address, index) in addresses[true].Any() ? Sockets.Interfaces(_config, family) : [])
        {
            var choice = family == AddressFamily.InterNetwork ? address.GetAddressBytes() : BitConverter.GetBytes(index);
            if (Sockets.Try(() =>
                socket.SetSocketOption(Sockets.Level(family), SocketOptionName.MulticastInterface, BitConverter.ToInt32(choice))))
            {
                foreach (var group in addresses[true])
                {
                    socket.TrySend(query, new IPEndPoint(group, _config.DiscoveryPort));
                }
            }
        }
    }

    private void Collect(Socket socket)
    {
        // Bounded, so that a flood cannot hold us past the deadline.
        for (var turn = 0; turn < MaxRepliesPerTurn && socket.Poll(0, SelectMode.SelectRead); turn++)
        {
            var reply = socket.TryReceive(_buffer, out var sender, out _);

            // Most replies are repeats, and parsing each would let the socket's buffer overflow.
            var hash = default(HashCode);
            hash.AddBytes(reply);
            hash.Add(socket.AddressFamily);
            if (_found.Count >= LslLimits.ResolvedStreams || _keptBytes + reply.Length > LslLimits.ResolvedBytes
                || _seen.Contains(hash.ToHashCode()) || _queries[socket].ReadReply(reply) is not { } info)
            {
                continue;
            }

            var v4 = socket.AddressFamily == AddressFamily.InterNetwork;
            var known = _found.GetValueOrDefault(info.Uid)?.Origin.RepliedFrom;
            if ((v4 ? info.Origin.V4 : info.Origin.V6).Data != 0
                && (known is null || (v4 && known.AddressFamily != AddressFamily.InterNetwork)))
            {
                _seen.Add(hash.ToHashCode());
                _keptBytes += reply.Length;
                _found[info.Uid] = info with { Origin = info.Origin with { RepliedFrom = sender.Address } };
            }
        }
    }
}
