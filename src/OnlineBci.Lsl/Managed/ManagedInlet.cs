using System.Net;
using System.Net.Sockets;

namespace OnlineBci.Lsl.Managed;

/// <summary>Decodes a feed straight from its socket on the pulling thread. What is not pulled waits in the outlet's queue.</summary>
internal sealed class ManagedInlet(StreamInfo info, FeedDecoder decoder, DataClient client, SocketLoop loop) : Inlet(info)
{
    private ClockTracker? _clock;

    public override double? ClockOffset => _clock?.Offset;

    public static ManagedInlet Connect(StreamInfo resolved, LslConfig config, SocketLoop loop, Deadline deadline)
    {
        var full = FullInfo.Fetch(resolved, config, deadline);
        var (host, ports) = FullInfo.Locate(resolved, config);
        var data = new IPEndPoint(host, ports.Data);
        ManagedInlet? inlet = null;
        try
        {
            var decoder = new FeedDecoder(full);
            inlet = new ManagedInlet(full, decoder, new DataClient(data, decoder.Request(), deadline), loop);
            ObjectDisposedException.ThrowIf(!loop.Invoke(() => inlet._clock = loop.Add(new ClockTracker(new(host, ports.Service)))), loop);
            inlet.ReadHandshake(deadline);
            return inlet;
        }
        catch (Exception e)
        {
            inlet?.Dispose();
            if (e is SocketException or LslException)
            {
                throw FullInfo.Unreachable(resolved, data, e);
            }

            throw;
        }
    }

    public override void Dispose()
    {
        client.Dispose();
        loop.Invoke(() => _clock?.Close());
    }

    protected override bool Read(Span<byte> numbers, Span<string> texts, Deadline deadline, out double stamp)
    {
        do
        {
            var input = client.Unread;
            if (decoder.TryRead(ref input, numbers, texts, out stamp))
            {
                client.Keep(input.Length);
                return true;
            }
        }
        while (client.Receive(deadline, LslLimits.SampleBytes));

        return client.Ended ? throw new LslException("Its outlet closed the connection.") : false;
    }

    private void ReadHandshake(Deadline deadline)
    {
        while (client.Receive(deadline, LslLimits.SampleBytes))
        {
            var input = client.Unread;
            if (decoder.TryReadHandshake(ref input))
            {
                client.Keep(input.Length);
                return;
            }
        }

        throw new LslException(client.Ended ? "Its outlet closed the connection." : "Its feed did not start in time.");
    }
}
