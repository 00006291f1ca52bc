using System.Net.Http.Json;
using System.Text.Json.Nodes;
using OnlineBci.Core.Paradigms;
using OnlineBci.Core.Signals;
using OnlineBci.Lsl;
using OnlineBci.Recordings;
using OnlineBci.Sessions;
using OnlineBci.Sessions.Playback;
using OnlineBci.Sessions.Workflow;
using OnlineBci.Tests.Api;
using OnlineBci.Tests.Field;

namespace OnlineBci.Tests.Workflow;

/// <summary>Whose cues a run takes, and what it says when they are not the awaited ones.</summary>
public sealed class RunCueTests(SimulatedPerson person) : FieldTests(person), IDisposable
{
    private readonly TempFolder _data = new();

    public void Dispose() => _data.Dispose();

    [Fact]
    public void A_guided_run_takes_no_cue_from_a_marker_stream_but_the_session_recording_does()
    {
        using var markers = new FakeAmplifier(BackendKind.Managed, FakeAmplifier.DescribeMarkers());
        using var amplifier = new FakeAmplifier(BackendKind.Managed, Clean);
        JsonNode run;
        using (var client = Serve(new(amplifier.Name, "", markers.Name) { Record = _data.File("session.xdf") }))
        {
            StartRun(client, amplifier, new { kind = "calibration" });
            foreach (var (i, label) in ((string[])["mi", "pause", "rest", "pause"]).Index())
            {
                Post(client, "run/cue", new { label });
                markers.Mark(markers.Now, "rest");
                client.Service.WaitForCues(3 + (2 * i));
            }

            run = Post(client, "run/stop", new { });
        }

        var cues = Recording.Open(_data.File((string)run["name"]!)).Cues;
        Assert.Equal((1, 1), ((int)run["imageryTrials"]!, (int)run["restTrials"]!));
        Assert.Equal(["start", "mi", "pause", "rest", "pause", "end"], cues.Select(cue => cue.Label));
        Assert.Equal([true, false], new Paradigm(["mi"], ["rest"]).Epochs([cues]).Select(trial => trial.State == MentalState.Imagery));
        Assert.Equal(10, Recording.Open(_data.File("session.xdf")).Cues.Count);
    }

    [Theory]
    [OnBothBackends]
    public void Following_the_services_own_cue_stream_doubles_no_cue(BackendKind backend)
    {
        using var amplifier = new FakeAmplifier(backend, Clean);
        var wiring = new Wiring(amplifier.Name, "") { Record = _data.File("session.xdf") };
        using (var service = new HostedService(backend, [wiring with { Markers = $"{wiring.Output}-Cues" }], [("Data", _data.Path)]))
        {
            var workflow = service.Workflow;
            var echoes = service.Reader.Connect($"{wiring.Output}-Cues");
            Wait.Until(() => workflow.Session.MarkerReader.Current is not null, () => service.Log);
            Assert.Equal(workflow.CueStream.Uid, workflow.Session.MarkerReader.Current!.Uid);
            Feed(amplifier, () => Record.Exception(() => workflow.Runs.Start(RunKind.Calibration)) is null);
            workflow.Runs.Cue("mi");
            workflow.Runs.Cue("pause");

            Assert.Equal(1, workflow.Runs.Stop()!.ImageryTrials);
            Assert.All(["start", "mi", "pause", "end"], label => Assert.Equal(label, DecisionReader.NextMarker(echoes).Text));
        }

        Assert.Equal(2, Directory.GetFiles(_data.Path, "*.xdf").Length);
        Assert.All(
            Directory.GetFiles(_data.Path, "*.xdf"),
            file => Assert.Equal(["start", "mi", "pause", "end"], Recording.Open(file).Cues.Select(cue => cue.Label)));
    }

    [Fact]
    public void Cues_given_as_numbers_that_never_come_are_a_trouble_until_they_do()
    {
        using var markers = new FakeAmplifier(BackendKind.Managed, FakeAmplifier.DescribeMarkers());
        using var amplifier = new FakeAmplifier(BackendKind.Managed, Clean);
        using var client = Serve(new(amplifier.Name, "", markers.Name));
        StartRun(client, amplifier, new { kind = "markers", mi = 770, rest = 769 });
        var sent = 0;
        string? CureAfter(params string[] labels)
        {
            Array.ForEach(labels, label => markers.Mark(markers.Now, label));

            // The run hears of a cue after the test does.
            sent += labels.Length;
            client.Service.WaitForCues(sent);
            client.Service.Workflow.Session.Flush();
            return (string?)JsonNode.Parse(client.Ask("GET /api/status").Body)!["troubles"]!.AsArray()
                .SingleOrDefault(trouble => (string?)trouble!["what"] == "The cues do not match")?["cure"];
        }

        Assert.Null(CureAfter("T0", "T1", "T0", "T2", "T0", "T1", "T0", "T2", "T0"));
        Assert.Matches(@"'770' for imagery and '769' for rest.*'T0' \(5×\), 'T1' \(3×\), 'T2' \(2×\).*--mi", CureAfter("T1"));
        Assert.Contains("'T0' (5×)", client.Service.WaitForLog("The cues do not match"));
        Assert.Contains("waits for '769' for rest.", CureAfter("770"));
        client.Service.Workflow.Poll();
        Assert.Null(CureAfter("769"));
        Assert.Single(client.Service.Log.Split('\n'), line => line.Contains("The cues do not match"));
    }

    [Theory]
    [InlineData("calibration", "mi", "")]
    [InlineData("markers", "left", "")]
    [InlineData("markers", "mi", "-0.5,3")]
    public void Calibrate_fits_the_very_model_that_the_service_does(string kind, string imagery, string interval)
    {
        var recording = Recording.Open(Person.Calibration);
        var trials = recording.Cues.Take(16).SelectMany<Cue, Cue>(cue =>
            [new(cue.Time, cue.Label == "mi" ? imagery : cue.Label), new(cue.Time + 3, "pause")]);
        var file = new CuedSignal(recording.Eeg().Layout, recording.Eeg().Read(), new([new(0, "start"), .. trials, new(100, "end")]))
            .Save(_data.File($"2030-01-01-120000-{kind}.xdf"), "eeg", TimeProvider.System, CancellationToken.None);
        using var client = new WebClient(("Data", _data.Path));
        string[] recordings = [Path.GetFileName(file)];
        object request = kind == "markers" ? new { recordings, mi = imagery, rest = "rest", interval } : new { recordings };

        Assert.Equal(202, client.Ask("POST /api/fit", JsonContent.Create(request), []).Status);
        string[] flags = interval == "" ? [] : ["--interval", interval];
        var printed =
            OnlineBciProcess.Run(["calibrate", file, "--mi", imagery, "--rest", "rest", "--out", _data.File("own.json"), .. flags]);
        Wait.Until(() => client.Service.Workflow.Status().Fit!.State != FitState.Fitting, () => client.Service.Log);

        printed.Succeeded();
        var fit = client.Service.Workflow.Status().Fit!;
        Assert.Null(fit.Error);
        Assert.Equal((8, 8), (fit.Figures!.ImageryTrials, fit.Figures.RestTrials));
        Assert.Equal(File.ReadAllText(_data.File("own.json")), File.ReadAllText(_data.File(fit.Model!)));
    }

    [Fact]
    public void A_calibration_that_gets_no_cue_says_so_until_one_comes()
    {
        using var markers = new FakeAmplifier(BackendKind.Managed, FakeAmplifier.DescribeMarkers());
        using var amplifier = new FakeAmplifier(BackendKind.Managed, Clean);
        using var client = Serve(new(amplifier.Name, "", markers.Name));
        bool IsSaid() => client.Service.Workflow.Status().Alerts.Any(alert => alert.What == "No cue has come");
        StartRun(client, amplifier, new { kind = "markers", mi = 2, rest = 3 });

        Assert.Contains("--markers", client.Service.WaitForLog("No cue has come"));
        Assert.True(IsSaid());
        markers.Mark(markers.Now, "2");
        Wait.Until(() => !IsSaid(), () => "The warning stayed.");
    }

    [Fact]
    public void A_run_follows_the_stream_that_it_names_and_finds_the_code_among_a_markers_numbers()
    {
        using var markers = new FakeAmplifier(BackendKind.Managed, FakeAmplifier.DescribeMarkers(ChannelFormat.Double64, 3));
        using var amplifier = new FakeAmplifier(BackendKind.Managed, Clean);
        using var client = Serve(new(amplifier.Name, ""));
        StartRun(client, amplifier, new { kind = "markers", mi = 2, rest = 3, markers = markers.Name, interval = (int[])[-2, -1] });
        foreach (var (i, code) in "323322".Index())
        {
            markers.Mark(amplifier.Start + (i * 0.1), $"{1000.5 + i}", $"{i + 1}", $"{code}");
        }

        client.Service.WaitForCues(6);
        Feed(amplifier, () => client.Service.Workflow.Runs.View!.ImageryTrials > 0);
        var run = Post(client, "run/stop", new { });

        Assert.Equal((3, 3), ((int)run["imageryTrials"]!, (int)run["restTrials"]!));
        Assert.Equal(
            [false, true, false, false, true, true],
            new Paradigm(["2"], ["3"]).Epochs([Recording.Open(_data.File((string)run["name"]!)).Cues])
                .Select(trial => trial.State == MentalState.Imagery));
    }

    [Theory]
    [InlineData("calibration", "mi")]
    [InlineData("markers", "left")]
    public void The_status_gives_the_accuracy_while_a_calibration_goes_on(string kind, string imagery)
    {
        var recording = Recording.Open(Person.Calibration);
        var cues = recording.Cues.Take(12).ToArray();
        using var markers = new FakeAmplifier(BackendKind.Managed, FakeAmplifier.DescribeMarkers());
        using var amplifier = new FakeAmplifier(BackendKind.Managed, Clean);
        using var client = Serve(new(amplifier.Name, "", markers.Name));
        StartRun(client, amplifier, kind == "markers" ? new { kind, mi = imagery, rest = "rest" } : new { kind });
        var start = amplifier.Next;
        amplifier.Send(Eeg.Of(recording.Signals[0]).Between(0, cues[^1].Time + 5));
        Action<double, string> mark = kind == "markers"
            ? (time, label) => markers.Mark(time, label)
            : (time, label) => client.Service.Workflow.Runs.Cue(label, time);
        foreach (var cue in cues)
        {
            mark(start + cue.Time, cue.Label == "mi" ? imagery : cue.Label);
            mark(start + cue.Time + cue.Duration, "pause");
        }

        JsonNode Accuracy() => JsonNode.Parse(client.Ask("GET /api/status").Body)!["run"]!["accuracy"]!;
        Wait.Until(() => Accuracy()["points"]!.AsArray().Count > 0, () => $"{Accuracy()}");

        var point = Accuracy()["points"]![0]!;
        Assert.InRange((int)point["trials"]!, 5, 6);
        Assert.InRange((double)point["figures"]!["auc"]!, 0.6, 1);
        Assert.False((bool)Accuracy()["isEnough"]!);
        Assert.Empty(Directory.GetFiles(_data.Path, "*.json"));
    }

    [Fact]
    public void A_saved_signal_keeps_the_durations_of_its_cues()
    {
        var original = Recording.Open(Person.Session);
        var saved = CuedSignal.Of(original, original.Eeg(), endless: false)
            .Save(_data.File("saved.xdf"), "eeg", TimeProvider.System, CancellationToken.None);

        Assert.Equal(original.Cues, Recording.Open(saved).Cues);
        Assert.All(original.Cues, cue => Assert.Equal(4, cue.Duration));
    }

    private static JsonNode Post(WebClient client, string route, object body)
    {
        var reply = client.Ask($"POST /api/{route}", JsonContent.Create(body), []);
        Assert.True(reply.Status == 200, reply.Body);
        return JsonNode.Parse(reply.Body)!;
    }

    private WebClient Serve(Wiring wiring) => new([wiring], ("Data", _data.Path));

    private void StartRun(WebClient client, FakeAmplifier amplifier, object request)
    {
        Reply? reply = null;
        Feed(amplifier, () => (reply = client.Ask("POST /api/run/start", JsonContent.Create(request), [])).Status != 409);
        Assert.True(reply?.Status == 200, reply?.Body);
    }

    // A run starts only while EEG arrives.
    private void Feed(FakeAmplifier amplifier, Func<bool> started) => Wait.Until(
        () =>
        {
            amplifier.Send(Clean.Between(0, 0.5));
            return started();
        },
        () => "The run did not start.");
}
