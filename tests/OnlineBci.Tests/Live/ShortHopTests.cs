using System.Net.Http.Json;
using OnlineBci.Tests.Api;

namespace OnlineBci.Tests.Live;

/// <summary>The service at 16 rows a second.</summary>
public sealed class ShortHopTests(SimulatedPerson person)
{
    private const string Hop = "0.0625";

    [Fact]
    public void A_session_that_adapts_keeps_up_and_replays_row_for_row()
    {
        using var folder = new TempFolder();
        var (model, session) = (folder.File("model.json"), folder.File("session.xdf"));
        string[] cues = ["--mi", "mi", "--rest", "rest"];
        OnlineBciProcess.Run(["calibrate", person.Calibration, .. cues, "--hop", Hop, "--out", model]).Succeeded();
        var plain = DecisionRow.Decode(person.Session, model);
        using var service = new RunningService(
            model, flags: ["--adapt", .. cues, "--record", session, "--data", folder.Path, "--urls", "http://127.0.0.1:0"]);
        using var replay = service.Replay(person.Session, speed: 10);

        DecisionRow[] live = [.. service.Reader.Windows().Take(plain.Length)];
        service.Process.Stop().Succeeded();

        Assert.Equal(16, service.Reader.Info.Rate);
        Assert.InRange(live.Length, 16 * (SimulatedPerson.SessionSeconds - 2), 16 * SimulatedPerson.SessionSeconds);
        Assert.All(live, row => Assert.Equal(0, row.Quality));
        Assert.NotEqual(plain[^1].Llr, live[^1].Llr);
        Assert.Equal(live.Select(row => row.Llr), DecisionRow.Decode(session, model).Select(row => row.Llr));
    }

    [Fact]
    public void Before_its_calibration_the_stream_has_the_rate_of_the_model_to_come()
    {
        using var service = new RunningService(null, flags: ["--hop", Hop, "--urls", "http://127.0.0.1:0"]);

        Assert.Equal(16, service.Reader.Info.Rate);
    }

    [Fact]
    public void A_model_keeps_its_own_hop_and_the_service_says_so()
    {
        using var service = new RunningService(person.Model, flags: ["--hop", Hop, "--urls", "http://127.0.0.1:0"]);

        Assert.Equal(2, service.Reader.Info.Rate);
        Assert.Matches($"decides every 0.5 s.*calibrate --hop {Hop}", service.Process.Log);
    }

    [Fact]
    public void A_fit_with_too_short_a_hop_is_refused_and_leaves_nothing_to_cancel()
    {
        using var data = new TempFolder();
        File.Copy(person.Session, data.File("run.edf"));
        using var web = new WebClient(("Data", data.Path));
        string[] recordings = ["run.edf"];

        var reply = web.Ask("POST /api/fit", JsonContent.Create(new { recordings, hopSeconds = 0.01 }), []);

        Assert.Equal(400, reply.Status);
        Assert.Contains("choose from 0.0625 s", reply.Error);
        Assert.Equal(409, web.Ask("POST /api/fit/cancel").Status);
    }
}
