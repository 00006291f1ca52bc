using System.Net;
using System.Net.Sockets;

namespace OnlineBci.Lsl.Managed;

/// <summary>
/// Answers queries and time probes for all outlets of a back end. They share one service port, so any number of them
/// stay discoverable through a range of 32. It holds sockets only while there are outlets. For the loop's thread only.
/// </summary>
internal sealed class Responder(LslConfig config, SocketLoop loop)
{
    private const int MaxRemembered = 1024;
    private const double RejoinSeconds = 10;

    private readonly List<DataServer> _outlets = [];
    private readonly Dictionary<string, DataServer[]> _answers = [];
    private readonly List<Listener> _listeners = [];
    private List<Socket> _service = [];

    /// <summary>Opens the sockets if need be. 0 if the family is unavailable.</summary>
    public int ServicePort(AddressFamily family)
    {
        if (_service.Count == 0)
        {
            Open();
        }

        return Service(family)?.Port() ?? 0;
    }

    public void Add(DataServer outlet)
    {
        _outlets.Add(outlet);
        _answers.Clear();
    }

    public void Remove(DataServer outlet)
    {
        _outlets.Remove(outlet);
        _answers.Clear();
        if (_outlets.Count == 0)
        {
            _listeners.ForEach(listener => listener.Close());
            _listeners.Clear();
            _service = [];
        }
    }

    private Socket? Service(AddressFamily family) => _service.Find(socket => socket.AddressFamily == family);

    private void Open()
    {
        _service = PortBinder.BindEachFamily(config, SocketType.Dgram);
        foreach (var socket in _service)
        {
            var family = socket.AddressFamily;
            if (family == AddressFamily.InterNetwork)
            {
                socket.EnableBroadcast = true;
            }

            _listeners.Add(loop.Add(new Listener(socket, this, shared: false)));

            // The loopback address wins local unicast queries, which a liblsl outlet would keep to itself (see QueryRelay).
            IPAddress[] addresses = config.LoopbackOnly
                ? [IPAddress.Loopback, Sockets.LoopbackBroadcast]
                : config.ListenAddress is { } only ? [only] : [Sockets.Any(family), IPAddress.Loopback];

            // Without the shared port, as when a program holds it exclusively, the service port still answers.
            var shared = addresses.Where(a => a.AddressFamily == family)
                .Select(a => PortBinder.BindShared(new IPEndPoint(a, config.DiscoveryPort)));
            _listeners.AddRange(shared.OfType<Socket>().Select(s => loop.Add(new Listener(s, this, shared: true))));
        }
    }

    private void Receive(Socket socket, bool shared)
    {
        var datagram = socket.TryReceive(loop.Buffer, out var sender, out var sentTo);
        var received = Deadline.Now;
        if (!shared && TimeProbe.Parse(datagram) is { } probe)
        {
            socket.TrySend(probe.Reply(received, Deadline.Now), sender);
        }
        else if (DiscoveryQuery.Parse(datagram) is { } query)
        {
            var answering = Service(socket.AddressFamily)!;
            if (shared && IPAddress.Loopback.Equals(sentTo) && IPAddress.IsLoopback(sender.Address))
            {
                QueryRelay.PassOn(answering, datagram.ToArray(), config);
            }

            foreach (var outlet in Matching(query.Predicate))
            {
                answering.TrySend(query.Reply(outlet.ShortInfo), new IPEndPoint(sender.Address, query.ReplyPort));
            }
        }
    }

    /// <summary>A waiting reader repeats its query many times a second, so answers are remembered until the outlets change.</summary>
    private DataServer[] Matching(string predicate)
    {
        if (_answers.TryGetValue(predicate, out var known))
        {
            return known;
        }

        if (_answers.Count == MaxRemembered)
        {
            _answers.Clear();
        }

        var matcher = new QueryMatcher(predicate);
        DataServer[] matches = [.. _outlets.Where(outlet => matcher.Matches(outlet.Document))];
        return matcher.IsConclusive ? _answers[predicate] = matches : matches;
    }

    /// <summary>Gives the time to join again: that is a harmless error, and picks up a cable that was plugged in later.</summary>
    private Deadline Join(Socket socket)
    {
        var family = socket.AddressFamily;
        var groups = config.Addresses.Where(a => a.AddressFamily == family && a.IsMulticast()).ToList();
        var interfaces = groups.Count == 0 ? [] : Sockets.Interfaces(config, family);

        // Linux allows a socket 20 memberships, so every interface gets the widest group before any gets the next.
        foreach (var group in Enumerable.Reverse(groups))
        {
            foreach (var (address, index) in interfaces)
            {
                object membership =
                    family == AddressFamily.InterNetwork ? new MulticastOption(group, address) : new IPv6MulticastOption(group, index);
                Sockets.Try(() => socket.SetSocketOption(Sockets.Level(family), SocketOptionName.AddMembership, membership));
            }
        }

        return groups.Count > 0 ? Deadline.After(RejoinSeconds) : Deadline.Never;
    }

    private sealed class Listener(Socket socket, Responder owner, bool shared) : SocketWatcher(socket, shared ? owner.Join(socket) : null)
    {
        public override void OnReadable() => owner.Receive(Socket, shared);

        public override void OnDue() => Due = owner.Join(Socket);
    }
}
