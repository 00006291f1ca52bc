using System.Net;
using System.Net.Sockets;
using OnlineBci.Lsl.Managed;
using static OnlineBci.Lsl.Tests.Loopback;

namespace OnlineBci.Lsl.Tests;

public sealed class ManagedBackendTests : IDisposable
{
    private readonly ILslBackend _backend = Open(BackendKind.Managed);

    [Fact]
    public void Samples_come_before_the_loss()
    {
        using var outlet = _backend.CreateOutlet(Describe(channels: 1));
        using var inlet = _backend.Read(outlet);
        outlet.Push<float>([1, 2], [1, 2]);
        outlet.Dispose();
        Assert.Equal([1f, 2], inlet.Take<float>(2).Values);
        Assert.Throws<StreamLostException>(() => inlet.Take<float>(1));
    }

    [Fact]
    public void A_reader_that_leaves_no_longer_counts()
    {
        using var outlet = _backend.CreateOutlet(Describe());
        _backend.Read(outlet).Dispose();
        Until(() => !outlet.HasReaders);
    }

    [Fact]
    public void A_stalled_reader_loses_old_samples_whole_and_keeps_the_newest()
    {
        const int Samples = 200_000, Channels = 64;
        using var outlet = _backend.CreateOutlet(Describe(ChannelFormat.Int32, Channels));
        using var inlet = _backend.Read(outlet);
        var values = new int[Channels];
        for (var s = 1; s <= Samples; s++)
        {
            Array.Fill(values, s);
            outlet.Push<int>(values, [s]);
        }

        var count = 0;
        for (var last = 0; last < Samples; count++)
        {
            var (got, stamps) = inlet.Take<int>(1);
            Assert.True(stamps[0] > last && !got.AsSpan().ContainsAnyExcept((int)stamps[0]));
            last = got[0];
        }

        Assert.InRange(count, 36_000, Samples - 1);
    }

    [Fact]
    public void Steady_streaming_allocates_nothing()
    {
        using var outlet = _backend.CreateOutlet(Describe());
        using var inlet = _backend.Read(outlet);
        var (values, stamps, before) = (new double[3], new double[1], 0L);
        for (var s = -100; s < 1000; s++)
        {
            before = s == 0 ? GC.GetAllocatedBytesForCurrentThread() : before;
            outlet.Push<double>(values, stamps);
            inlet.Pull<double>(values, stamps, Patience);
        }

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1000);
    }

    [Fact]
    public void More_outlets_than_ports_are_all_found_and_forty_are_read()
    {
        var type = Guid.NewGuid().ToString();
        var outlets = Enumerable.Range(0, 120).Select(_ => _backend.CreateOutlet(Describe(channels: 1) with { Type = type })).ToList();
        var found = _backend.Find(StreamQuery.Equal("type", type), 120);
        Assert.Equal(120, found.Count);
        var inlets = found.Take(40).Select(info => _backend.Connect(info, Patience)).ToList();
        outlets.ForEach(outlet => outlet.Push<float>([outlet.Info.Origin.V4.Data], [1]));
        Assert.All(inlets, inlet => Assert.Equal([inlet.Info.Origin.V4.Data], inlet.Take<float>(1).Values));
        inlets.ForEach(inlet => inlet.Dispose());
        outlets.ForEach(outlet => outlet.Dispose());
    }

    [Theory]
    [InlineData(BackendKind.Managed, BackendKind.Managed)]
    [InlineData(BackendKind.Managed, BackendKind.Liblsl)]
    [InlineData(BackendKind.Liblsl, BackendKind.Liblsl)]
    public void One_unicast_query_on_the_shared_port_reaches_the_outlets_of_every_program(BackendKind firstKind, BackendKind secondKind)
    {
        using ILslBackend one = Open(firstKind), other = Open(secondKind);
        var info = Describe();
        using IOutlet first = one.CreateOutlet(info), second = other.CreateOutlet(info);
        using var asker = new UdpClient(new IPEndPoint(IPAddress.Loopback, 0));
        var query = new DiscoveryQuery(StreamQuery.Equal("name", info.Name), asker.Client.Port(), "1");
        var (missing, from) = (new HashSet<string> { first.Info.Uid, second.Info.Uid }, new IPEndPoint(0, 0));
        Until(() =>
        {
            asker.Send(query.ToBytes(), new IPEndPoint(IPAddress.Loopback, LslSetup.Read(LslScope.Machine).DiscoveryPort));
            while (missing.Count > 0 && asker.Client.Poll(100_000, SelectMode.SelectRead))
            {
                missing.Remove(query.ReadReply(asker.Receive(ref from))!.Uid);
            }

            return missing.Count == 0;
        });
    }

    [Theory]
    [InlineData("GET / HTTP/1.1\r\n", "")]
    [InlineData("LSL:streamfeed/x\r\n\r\n", "")]
    [InlineData("LSL:streamfeed/200\r\n\r\n", "LSL/110 505 Version not supported")]
    [InlineData("LSL:streamfeed/110 another-uid\r\n\r\n", "LSL/110 404 Not found")]
    public void A_bad_request_is_turned_away_and_the_outlet_serves_on(string request, string answer)
    {
        using var outlet = _backend.CreateOutlet(Describe());
        using var client = new TcpClient("127.0.0.1", outlet.Info.Origin.V4.Data) { ReceiveTimeout = (int)Patience.TotalMilliseconds };
        client.Client.Send(System.Text.Encoding.ASCII.GetBytes(request));
        Assert.Equal(answer, new StreamReader(client.GetStream()).ReadToEnd());
        using var inlet = _backend.Read(outlet);
    }

    public void Dispose() => _backend.Dispose();
}
