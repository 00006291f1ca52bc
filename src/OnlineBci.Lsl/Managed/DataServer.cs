using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Xml.XPath;

namespace OnlineBci.Lsl.Managed;

/// <summary>
/// The network side of one outlet: its description, data ports and connections. Only <see cref="Readers"/> is for other threads.
/// </summary>
internal sealed class DataServer
{
    private readonly SocketLoop _loop;
    private readonly Responder _responder;
    private readonly List<Acceptor> _acceptors = [];
    private readonly List<DataConnection> _connections = [];
    private volatile DataConnection[] _readers = [];

    public DataServer(StreamInfo info, LslConfig config, SocketLoop loop, Responder responder)
    {
        _loop = loop;
        _responder = responder;
        try
        {
            _acceptors.AddRange(
                PortBinder.BindEachFamily(config, SocketType.Stream).Select(socket => loop.Add(new Acceptor(socket, this))));
            Info = info with
            {
                Uid = Guid.NewGuid().ToString(),
                Hostname = Dns.GetHostName(),
                Origin = new StreamOrigin
                {
                    CreatedAt = Deadline.Now,
                    SessionId = config.SessionId,
                    V4 = Ports(AddressFamily.InterNetwork),
                    V6 = Ports(AddressFamily.InterNetworkV6),
                },
            };
            var xml = Info.ToXml();
            FullInfo = Encoding.UTF8.GetBytes(xml);
            ShortInfo = Encoding.UTF8.GetBytes(StreamXml.Write(Info, full: false));
            Document = QueryMatcher.Index(xml);
            responder.Add(this);
        }
        catch
        {
            Close();
            throw;
        }
    }

    public StreamInfo Info { get; }

    public byte[] FullInfo { get; }

    public byte[] ShortInfo { get; }

    public XPathNavigator Document { get; }

    /// <summary>A snapshot of the open feeds.</summary>
    public DataConnection[] Readers => _readers;

    public void AddReader(DataConnection connection) => _readers = [.. _readers, connection];

    public void Remove(DataConnection connection)
    {
        _connections.Remove(connection);
        _readers = Array.FindAll(_readers, reader => reader != connection);
    }

    public void Close()
    {
        _responder.Remove(this);
        _acceptors.ForEach(acceptor => acceptor.Close());
        _connections.ToList().ForEach(connection => connection.Close());
    }

    private StreamPorts Ports(AddressFamily family) =>
        new("", _acceptors.Find(a => a.Socket.AddressFamily == family)?.Socket.Port() ?? 0, _responder.ServicePort(family));

    private void Accept(Socket socket)
    {
        // Connections that never ask for anything must not keep a real reader out.
        if (_connections.Count >= LslLimits.ConnectionsPerOutlet)
        {
            _connections.Find(connection => !connection.IsFeed)?.Close();
        }

        var ready = Sockets.Try(() =>
        {
            socket.Blocking = false;
            socket.NoDelay = true;

            // A quiet stream would otherwise count a reader whose host has vanished for ever.
            socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.KeepAlive, true);
        });
        if (ready && _connections.Count < LslLimits.ConnectionsPerOutlet)
        {
            _connections.Add(_loop.Add(new DataConnection(socket, this, _loop)));
        }
        else
        {
            socket.Dispose();
        }
    }

    private sealed class Acceptor(Socket socket, DataServer server) : SocketWatcher(socket)
    {
        private const double RetrySeconds = 0.05;

        public override bool WantsRead => Due == Deadline.Never;

        public override void OnReadable()
        {
            // Out of descriptors, say. The port stays readable, so without a pause this would spin.
            if (!Sockets.Try(() => server.Accept(Socket.Accept())))
            {
                Due = Deadline.After(RetrySeconds);
            }
        }
    }
}
