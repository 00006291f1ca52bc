using System.Net;
using System.Net.Sockets;
using System.Text;
using OnlineBci.Lsl.Managed;

namespace OnlineBci.Lsl.Tests;

/// <summary>A data port on loopback that answers with whatever bytes a test gives it, and closes.</summary>
internal sealed class MockOutlet : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly UdpClient _silentClock = new(new IPEndPoint(IPAddress.Loopback, 0));
    private readonly Thread _thread;

    public MockOutlet(ChannelFormat format, bool legacy = false)
    {
        _listener.Start();
        var ports = new StreamPorts("", _listener.Server.Port(), _silentClock.Client.Port());
        var origin = new StreamOrigin { V4 = ports, RepliedFrom = IPAddress.Loopback };
        Info = Loopback.Describe(format) with { Name = "Mock", Uid = "mock", Origin = origin };
        FullInfo = Encoding.UTF8.GetBytes(Info.ToXml());
        var encoder = new FeedEncoder(Info, legacy);
        encoder.WriteHandshake(headers: true);
        for (var stamp = 1; stamp <= 20; stamp++)
        {
            encoder.Write(new byte[3 * format.ValueBytes()], format == ChannelFormat.String ? ["1", "", "cue"] : [], stamp);
        }

        Feed = encoder.Written.ToArray();
        _thread = new Thread(Serve);
        _thread.Start();
    }

    public StreamInfo Info { get; }

    public byte[] FullInfo { get; set; }

    /// <summary>Null for an outlet that never answers the handshake.</summary>
    public byte[]? Feed { get; set; }

    public void Dispose()
    {
        _listener.Dispose();
        _thread.Join();
        _silentClock.Dispose();
    }

    private void Serve()
    {
        var request = new byte[LslLimits.HeaderBytes];
        while (true)
        {
            try
            {
                using var client = _listener.AcceptSocket();
                var wantsInfo = request.AsSpan(0, client.Receive(request)).StartsWith("LSL:fullinfo"u8);
                var answer = wantsInfo ? FullInfo : Feed;
                Sockets.Try(() => _ = answer is null ? client.Receive(request) : client.Send(answer));
            }
            catch (Exception e) when (e is SocketException or InvalidOperationException)
            {
                return;
            }
        }
    }
}
