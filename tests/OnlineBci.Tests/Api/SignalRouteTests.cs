using System.Net.WebSockets;
using OnlineBci.Api;
using OnlineBci.Core.Signals;
using OnlineBci.Sessions.Pipeline;

namespace OnlineBci.Tests.Api;

public sealed class SignalRouteTests(SimulatedPerson person)
{
    private static CancellationToken Cancel => TestContext.Current.CancellationToken;

    [Fact]
    public void Each_bad_parameter_is_refused_with_its_cause()
    {
        using var web = new WebClient();
        (string Query, string Cause)[] bad =
        [
            ("channels=C3", "channels holds something other than a whole number"),
            ("channels=-1", "negative or given twice"),
            ("channels=1,1", "negative or given twice"),
            ($"channels={string.Join(',', Enumerable.Range(0, 257))}", "at most 256"),
            ("seconds=NaN", "choose 1 to 30 s"),
            ("seconds=31", "choose 1 to 30 s"),
            ("columns=0", "choose 50 to 4096"),
            ("columns=99999999999", "columns holds something other than a whole number"),
            ("highPass=0,5", "highPass is not a number"),
            ("highPass=-1", "or 0 for none"),
            ("notch=55", "choose 50 or 60 Hz"),
            ("channels=0,1&seconds=2.5&columns=800&highPass=0&notch=60", "This route is a WebSocket"),
        ];

        Assert.All(bad, one =>
        {
            var reply = web.Ask($"GET /api/signals?{one.Query}");
            Assert.Equal(400, reply.Status);
            Assert.Contains(one.Cause, reply.Error);
        });
        Assert.Equal(404, web.Ask("GET /api/signals?amplifier=other").Status);
    }

    [Fact]
    public async Task Only_so_many_views_are_served_and_none_to_another_site()
    {
        using var web = new WebClient();
        Assert.Equal(403, await HandshakeAsync(web, origin: "null"));
        var open = await Task.WhenAll(Enumerable.Range(0, WebLimits.SignalSockets).Select(_ => ConnectAsync(web)));

        Assert.All(open, socket => Assert.Equal(WebSocketState.Open, socket.State));
        Assert.Equal(503, await HandshakeAsync(web));
        Assert.Equal(101, await web.HandshakeAsync());

        Array.ForEach(open, socket => socket.Dispose());
        Wait.Until(() => HandshakeAsync(web).Result == 101, () => "The closed views kept their places.");
    }

    [Fact]
    public async Task A_cue_whose_meaning_is_known_comes_with_its_trial()
    {
        using var web = new WebClient(("Protocol:Mi", "T1,T2"), ("Protocol:Rest", "T0"));
        using var socket = await web.ConnectAsync("?cues=true");

        Cue[] cues = [new(10, "T2", 4.5), new(20, "T0"), new(30, "other")];
        Array.ForEach(cues, cue => web.Service.Workflow.Session.Mark(cue, CueOrigin.Markers));

        Assert.Equal(
            ["""{"state":"imagery","start":10,"end":14.5}""", """{"state":"rest","start":20,"end":24}""", ""],
            await web.MessagesAsync(socket).Where(message => message.ContainsKey("cue")).Take(cues.Length)
                .Select(cue => cue["trial"]?.ToJsonString() ?? "").ToArrayAsync(Cancel));
    }

    [Fact]
    public async Task A_model_brings_the_meaning_of_the_cues_that_it_was_calibrated_on()
    {
        using var folder = new TempFolder();
        var model = folder.File("model.json");
        OnlineBciProcess.Run("calibrate", person.Calibration, "--mi", "m*", "--rest", "rest", "--out", model).Succeeded();
        using var web = new WebClient([new Wiring(OnlineBciProcess.UniqueName("eeg"), model)]);
        using var socket = await web.ConnectAsync("?cues=true");

        web.Service.Workflow.Session.Mark(new Cue(10, "move"), CueOrigin.Markers);

        var cue = await web.MessagesAsync(socket).FirstAsync(message => message.ContainsKey("cue"), Cancel);
        Assert.Equal("imagery", (string?)cue["trial"]?["state"]);
    }

    private static async Task<ClientWebSocket> ConnectAsync(WebClient web, string? origin = null)
    {
        var socket = new ClientWebSocket { Options = { CollectHttpResponseDetails = true, Proxy = null } };
        socket.Options.SetRequestHeader("Origin", origin ?? web.Address);
        await socket.ConnectAsync(new($"ws{web.Address[4..]}/api/signals"), Cancel).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return socket;
    }

    private static async Task<int> HandshakeAsync(WebClient web, string? origin = null)
    {
        using var socket = await ConnectAsync(web, origin);
        return (int)socket.HttpStatusCode;
    }
}
