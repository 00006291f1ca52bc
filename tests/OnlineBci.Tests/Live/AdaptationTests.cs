using System.Net.Http.Json;
using System.Text.Json.Nodes;
using OnlineBci.Recordings;
using OnlineBci.Recordings.Files;

namespace OnlineBci.Tests.Live;

public sealed class AdaptationTests(SimulatedPerson person) : IDisposable
{
    private static readonly string[] Adapt = ["--adapt", "--mi", "mi", "--rest", "rest"];

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_row_depends_on_no_cue_of_its_own_trial_or_a_later_one()
    {
        var trials = Recording.Open(person.Calibration).Cues.Where(cue => cue.Label is "mi" or "rest").ToArray();
        var changed = trials[4];
        var rows = DecisionRow.Decode(AnotherDay("true"), person.Model, Adapt);

        var other = DecisionRow.Decode(AnotherDay("swapped", swapFrom: changed.Time), person.Model, Adapt);

        var same = rows.Count(row => row.Time <= changed.Time + changed.Duration);
        Assert.Equal(rows[..same], other[..same]);
        Assert.NotEqual(rows[same + 1].Llr, other[same + 1].Llr);
    }

    [Fact]
    public void Decode_says_drift_with_its_cure_and_no_more_with_the_model_that_it_adapted()
    {
        var (day, saved) = (AnotherDay("day"), _folder.File("adapted.json"));
        string Warnings(string recording, string model) => OnlineBciProcess.Run("decode", recording, "--model", model).Succeeded().Log;

        OnlineBciProcess.Run(["decode", day, "--model", person.Model, .. Adapt, "--save-model", saved]).Succeeded();

        Assert.Matches("drift.*--adapt", Warnings(day, person.Model));
        Assert.DoesNotContain("drift", Warnings(day, saved) + Warnings(person.Calibration, person.Model));
    }

    [Fact]
    public void Cues_that_do_not_occur_are_reported_and_change_no_row()
    {
        var decode = OnlineBciProcess.Run("decode", person.Session, "--model", person.Model, "--adapt", "--mi", "T1", "--rest", "T0");

        Assert.Matches("Adapting needs trials of both states.*'mi'", decode.Succeeded().Log);
        Assert.Equal(OnlineBciProcess.Run("decode", person.Session, "--model", person.Model).Output, decode.Output);
    }

    [Fact]
    public async Task A_session_that_adapted_live_replays_row_for_row_and_its_model_can_be_saved()
    {
        var (day, session) = (AnotherDay("day"), _folder.File("session.xdf"));
        var plain = DecisionRow.Decode(day, person.Model);
        DecisionRow[] live;
        using (var service = new RunningService(
            person.Model, flags: [.. Adapt, "--record", session, "--data", _folder.Path, "--urls", "http://127.0.0.1:0"]))
        {
            using var replay = service.Replay(day, speed: 10);
            live = [.. service.Reader.Windows().Take(plain.Length)];
            using var http = new HttpClient { BaseAddress = new(service.Process.Output.Split(' ')[^1].Trim()) };
            var saved = await (await http.PostAsync("/api/model/save", null)).Content.ReadFromJsonAsync<JsonNode>();
            Assert.Equal(16, ModelFile.Load(_folder.File((string)saved!["name"]!)).Channels.Count);
            service.Process.Stop().Succeeded();
        }

        Assert.NotEqual(plain[^1].Llr, live[^1].Llr);
        Assert.Equal(
            live.Select(row => (row.Decision, row.Llr)), DecisionRow.Decode(session, person.Model).Select(row => (row.Decision, row.Llr)));
    }

    [Fact]
    public async Task The_service_says_drift_in_its_log_its_status_and_a_metric_but_not_in_quality()
    {
        using var service = new RunningService(person.Model, flags: ["--urls", "http://127.0.0.1:0"]);
        using var replay = service.Replay(AnotherDay("day"), speed: 40);
        Assert.All(service.Reader.Windows().Take(100), row => Assert.Equal(0, row.Quality));
        service.Process.WaitForLog("drifted");
        using var http = new HttpClient { BaseAddress = new(service.Process.Output.Split(' ')[^1].Trim()) };

        var status = (await http.GetFromJsonAsync<JsonNode>("/api/status"))!;

        Assert.True((bool)status["drift"]!["hasDrifted"]!);
        Assert.Contains(
            status["troubles"]!.AsArray(), trouble => $"{trouble!["what"]}".Contains("drift") && $"{trouble["cure"]}".Contains("--adapt"));
        Assert.Matches(@"onlinebci_drift\{[^}]*\} [1-9]", await http.GetStringAsync("/metrics"));
    }

    // The first 80 s of the calibration, as another reference would have given them.
    private string AnotherDay(string name, double swapFrom = double.MaxValue)
    {
        var (recording, path) = (Recording.Open(person.Calibration), _folder.File($"{name}.edf"));
        var eeg = Eeg.Of(recording.Signals[0]).Between(0, 80);
        var cues = recording.Cues.Where(cue => cue.Time < eeg.Seconds).Select(cue =>
            (cue.Time, cue.Duration,
                cue.Time < swapFrom ? cue.Label : cue.Label switch { "mi" => "rest", "rest" => "mi", var other => other }));
        double[] samples = [.. eeg.Samples.SelectMany(sample => sample.Select(value => value - sample.Average()))];
        EdfFixture.Write(path, eeg.Channels.Select(channel => channel.Label), eeg.Rate, samples, cues);
        return path;
    }
}
