using System.Buffers.Binary;
using System.Net;
using System.Net.Sockets;
using System.Net.WebSockets;
using System.Text;
using System.Text.Json.Nodes;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using OnlineBci.Api;
using OnlineBci.Core.Detection;
using OnlineBci.Core.Signals;
using OnlineBci.Lsl;
using OnlineBci.Sessions.Pipeline;

namespace OnlineBci.Tests.Api;

public sealed class AppTests(SimulatedPerson person)
{
    private const int Seconds = 5;
    private const int Windows = 9;

    private static CancellationToken Cancel => TestContext.Current.CancellationToken;

    [Fact]
    public async Task The_WebSocket_OSC_and_metrics_tell_what_LSL_tells()
    {
        using var osc = new UdpClient(new IPEndPoint(IPAddress.Loopback, 0)) { Client = { ReceiveTimeout = 90_000 } };
        using var amplifier = new FakeAmplifier(BackendKind.Managed, person.Eeg);
        var wiring = new Wiring(amplifier.Name, person.Model);
        using var web = new WebClient([wiring], ("Osc", $"{osc.Client.LocalEndPoint}"));
        using var socket = await web.ConnectAsync();

        amplifier.Send(person.Eeg.Between(0, Seconds));
        DecisionRow[] rows = [.. web.Service.Reader.Windows().Take(Windows)];

        var sent = await web.MessagesAsync(socket).Select(Row).Where(row => row.Quality == 0).Take(Windows).ToArrayAsync(Cancel);
        Assert.Equal(rows.Select(Untimed), sent.Select(Untimed));
        Assert.All(rows.Zip(sent), pair => Assert.Equal(pair.First.Time, pair.Second.Time, 0.05));
        Assert.Equal(rows.Select(Untimed), OscRows(osc, wiring.Output).Where(row => row.Quality == 0).Take(Windows));

        var metrics = web.Ask("GET /metrics").Body;
        Assert.Contains($"onlinebci_rows_total{{amplifier=\"{wiring.Output}\",quality=\"0\"}} {Windows}\n", metrics);
        Assert.All(["gaps_total", "overloads_total", "reconnections_total"], name =>
            Assert.Contains($"onlinebci_{name}{{amplifier=\"{wiring.Output}\"}} 0\n", metrics));
        Assert.Equal(4, metrics.Split('\n').Count(line => line.EndsWith("_total counter", StringComparison.Ordinal)));
        Assert.All(["latency_seconds", "model_j"], name => Assert.Matches($@"onlinebci_{name}\{{.*\}} \d", metrics));
    }

    [Fact]
    public void OSC_ends_with_a_row_that_decides_nothing()
    {
        using var osc = new UdpClient(new IPEndPoint(IPAddress.Loopback, 0)) { Client = { ReceiveTimeout = 90_000 } };
        var wiring = new Wiring(OnlineBciProcess.UniqueName("eeg"), person.Model);

        new WebClient([wiring], ("Osc", $"{osc.Client.LocalEndPoint}")).Dispose();

        // The pipeline's own rows carry the model's J.
        var last = OscRows(osc, wiring.Output).First(row => row.J == 0);
        Assert.Equal((new DecisionRow(0, 0, 0.5f, 0, 0, 0, DecisionRow.NoSignal, 0), 0), (last, osc.Available));
    }

    [Fact]
    public void The_service_is_ready_only_while_every_amplifier_decides()
    {
        using var amplifier = new FakeAmplifier(BackendKind.Managed, person.Eeg);
        Wiring live = new(amplifier.Name, person.Model), silent = new(OnlineBciProcess.UniqueName("eeg"), person.Model);
        using var web = new WebClient([live, silent]);

        Wait.Until(
            () =>
            {
                amplifier.Send(person.Eeg.Between(0, 2));
                return web.Ask($"GET /readyz?amplifier={live.Output}").Status == 200;
            },
            () => web.Ask("GET /readyz").Body);

        Assert.Equal(503, web.Ask("GET /readyz").Status);
        Assert.Contains($"{silent.Output}: No EEG is arriving.", web.Ask("GET /readyz").Error);
        Assert.Equal(200, web.Ask("GET /healthz").Status);
    }

    [Fact]
    public async Task Cues_come_as_text_and_only_to_those_who_ask()
    {
        const string Label = "<b>\"ü\"</b>";
        using var web = new WebClient();
        using ClientWebSocket asking = await web.ConnectAsync("?cues=true"), other = await web.ConnectAsync();
        var session = web.Service.Workflow.Session;

        session.Mark(new Cue(12.5, Label), CueOrigin.Markers);
        var marked = session.Context.Now;

        var cue = await web.MessagesAsync(asking).FirstAsync(message => message.ContainsKey("cue"), Cancel);
        Assert.Equal((12.5, Label), ((double)cue["time"]!, (string?)cue["cue"]));
        var next = await web.MessagesAsync(other).FirstAsync(one => one.ContainsKey("cue") || (double)one["time"]! > marked, Cancel);
        Assert.Equal(["time", .. DecisionRow.Columns], next.Select(pair => pair.Key));
    }

    [Fact]
    public async Task A_client_that_does_not_read_loses_the_oldest_rows_and_holds_nothing_up()
    {
        const int Rows = 1000;
        var feed = new DecisionFeed(withCues: false);
        for (var i = 0; i < Rows; i++)
        {
            feed.Write(new Decided(Decision.None(0, Quality.Gap, 1), i));
        }

        feed.Complete();

        var kept = await feed.ReadAllAsync().Select(json => (int)JsonNode.Parse(json)!["time"]!).ToArrayAsync(Cancel);
        Assert.Equal(Enumerable.Range(Rows - DecisionFeed.Capacity, DecisionFeed.Capacity), kept);
    }

    [Fact]
    public async Task Sockets_are_limited_and_one_that_drops_frees_its_place()
    {
        using var web = new WebClient();
        var sockets = await Task.WhenAll(Enumerable.Range(0, WebLimits.Sockets).Select(_ => web.ConnectAsync()));
        Assert.All(sockets, socket => Assert.Equal(WebSocketState.Open, socket.State));

        Assert.Equal(503, await web.HandshakeAsync());

        Array.ForEach(sockets, socket => socket.Dispose());
        int status;
        while ((status = await web.HandshakeAsync()) == 503)
        {
            await Task.Delay(10, Cancel);
        }

        Assert.Equal(101, status);
    }

    [Fact]
    public async Task Stopping_says_goodbye_to_a_WebSocket_and_hangs_up_on_a_stalled_request()
    {
        using var web = new WebClient();
        using var socket = await web.ConnectAsync();
        using var stalled = new TcpClient("127.0.0.1", new Uri(web.Address).Port);
        stalled.Client.Send("PUT /api/model HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\n"u8);
        stalled.Client.Send("Content-Length: 9\r\nExpect: 100-continue\r\n\r\n"u8);
        var buffer = new byte[1024];
        Assert.Contains("100 Continue", Encoding.ASCII.GetString(buffer, 0, stalled.Client.Receive(buffer)));

        web.Service.Services.GetRequiredService<IHostApplicationLifetime>().StopApplication();

        await web.MessagesAsync(socket).CountAsync(Cancel);
        Assert.Equal(WebSocketCloseStatus.EndpointUnavailable, socket.CloseStatus);
        Assert.Equal(0, stalled.Client.Receive(buffer, SocketFlags.None, out _));
    }

    private static DecisionRow Untimed(DecisionRow row) => row with { Time = 0 };

    private static DecisionRow Row(JsonObject message) =>
        DecisionRow.Of((double)message["time"]!, [.. DecisionRow.Columns.Select(name => (float)message[name]!)]);

    // The output's name has 36 letters, so the address has 46 and takes two zeros.
    private static IEnumerable<DecisionRow> OscRows(UdpClient osc, string output)
    {
        var head = Encoding.ASCII.GetBytes($"/{output}/decision\0\0,fffffff\0\0\0\0");
        IPEndPoint? from = null;
        while (osc.Receive(ref from) is var message)
        {
            Assert.Equal(head, message[..^28]);
            yield return DecisionRow.Of(0, [.. message[^28..].Chunk(4).Select(bytes => BinaryPrimitives.ReadSingleBigEndian(bytes))]);
        }
    }
}
