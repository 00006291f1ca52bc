using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using OnlineBci.Lsl;
using OnlineBci.Recordings;
using OnlineBci.Tests.Field;

namespace OnlineBci.Tests.Api;

public sealed class OperatorApiTests(SimulatedPerson person) : FieldTests(person), IDisposable
{
    private readonly TempFolder _data = new();
    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false });

    public void Dispose()
    {
        _http.Dispose();
        _data.Dispose();
    }

    [Fact]
    public void A_stimulus_program_calibrates_the_service_with_no_browser()
    {
        using var service = Start(null, "--mi", "mi", "--rest", "rest", "--trials", "16");
        using var replay = OnlineBciProcess.Start(
            "replay", Person.Calibration, "--name", service.Stream, "--wait", "--loop", "--speed", "20", "--backend", "managed");

        var first = service.Reader.Rows().First(row => row.Quality == 0);

        var (status, files) = (Get("status"), Get("files"));
        Assert.Equal((float)status["model"]!["figures"]!["j"]!.GetValue<double>(), first.J);
        Assert.InRange((int)status["fit"]!["figures"]!["imageryTrials"]!, 16, 30);
        Assert.Equal("markers", (string?)files["recordings"]![0]!["kind"]);
        Assert.Contains("Calibration report", Send(HttpMethod.Get, (string)files["models"]![0]!["report"]!).Body);
    }

    [Fact]
    public void Cues_go_out_as_stamped_and_only_finished_trials_count()
    {
        using var service = Start(Person.Model);
        Assert.Equal(HttpStatusCode.Conflict, Send(HttpMethod.Post, "/api/run/start", new { kind = "calibration" }).Status);
        var cues = service.Reader.Connect($"{service.Output}-Cues");
        using var replay = service.Replay(Person.Calibration, speed: 1);
        _ = service.Reader.Windows().First();

        Post("run/start", new { kind = "calibration" });
        var now = (double)Get("clock")["now"]!;
        string[] labels = ["mi", "pause", "rest", "pause", "mi"];

        // So short that the last stamp lies before the run's end.
        const double Step = 1e-4;
        Array.ForEach([.. labels.Index()], cue => Post("run/cue", new { label = cue.Item, time = now + (cue.Index * Step) }));
        Assert.Equal(HttpStatusCode.BadRequest, Send(HttpMethod.Post, "/api/run/cue", new { label = "mi", time = now + 1e6 }).Status);
        Assert.Equal(HttpStatusCode.Conflict, Send(HttpMethod.Put, "/api/stream", new { name = "other" }).Status);
        var run = Post("run/stop", new { });

        Assert.Equal((1, 1), ((int)run["imageryTrials"]!, (int)run["restTrials"]!));
        Assert.Equal("start", DecisionReader.NextMarker(cues).Text);
        Assert.All(labels, (label, i) => Assert.Equal((label, now + (i * Step)), DecisionReader.NextMarker(cues)));
        Assert.Contains(
            Recording.Open(_data.File((string)run["name"]!)).Cues, cue =>
                cue.Label == "rest" && Math.Abs(cue.Time - now - (2 * Step)) < 1e-6);

        Post("fit", new { recordings = new[] { (string)run["name"]! } });
        Wait.Until(() => (string?)Get("status")["fit"]!["state"] == "failed", () => "One trial gave a model.");
    }

    [Fact]
    public void Switching_streams_shows_each_electrodes_trouble_even_without_a_model()
    {
        var random = new Random(1);
        var eeg = Clean.Changed((value, channel, time) => channel switch
        {
            1 => 4200,
            2 => value + (1000 * (random.NextDouble() - 0.5)),
            3 => value + (300 * double.SinPi(100 * time)),
            _ => value,
        });
        using var amplifier = new FakeAmplifier(BackendKind.Managed, eeg, $"<b>{OnlineBciProcess.UniqueName("it's")}");
        using var service = Start(null);
        Assert.Equal(["No EEG stream", "No model"], Get("status")["troubles"]!.AsArray().Select(trouble => (string?)trouble!["what"]));
        Wait.Until(() => Get("streams").AsArray().Any(stream => (string?)stream!["name"] == amplifier.Name), () => "It is not listed.");

        Send(HttpMethod.Put, "/api/stream", new { name = amplifier.Name });
        JsonNode scalp;
        Wait.Until(() => Get("status")["stream"] is not null, () => service.Process.Log);
        for (var tries = 0; (scalp = Get("scalp"))["electrodes"]!.AsArray().Count == 0 && tries < 300; tries++)
        {
            amplifier.Send(eeg.Between(0, 4));
            Thread.Sleep(300);
        }

        string[] expected = ["good", "flat", "noisy", "mains", .. Enumerable.Repeat("good", eeg.Channels.Length - 4)];
        Assert.Equal(expected, scalp["electrodes"]!.AsArray().Select(electrode => (string?)electrode!["state"]));
        Assert.Equal(eeg.Channels.Length - 1, scalp["links"]!.AsArray().Count);
    }

    [Fact]
    public void A_request_can_name_no_file_outside_the_data_folder()
    {
        File.Copy(Person.Model, _data.File("inside.json"));
        File.CreateSymbolicLink(_data.File("link.json"), Person.Model);
        using var service = Start(null);
        Assert.All(
            [Person.Model, Path.GetRelativePath(_data.Path, Person.Model), "link.json", "*.json", ""],
            name => Assert.Equal(HttpStatusCode.NotFound, Send(HttpMethod.Put, "/api/model", new { name }).Status));

        Assert.Equal(HttpStatusCode.OK, Send(HttpMethod.Put, "/api/model", new { name = "inside.json" }).Status);
        Wait.Until(() => (string?)Get("status")["model"]?["name"] == "inside.json", () => "The model was not taken.");
    }

    [Fact]
    public void A_participants_runs_and_scores_are_their_own_and_another_persons_model_is_a_trouble()
    {
        const string Model = "sub-P01_ses-1_run-1_model.json";
        File.Copy(Person.Model, Path.Combine(Directory.CreateDirectory(_data.File("sub-P01/ses-1")).FullName, Model));
        using var service = Start(null);
        using var replay = service.Replay(Person.Calibration, speed: 1);
        Assert.Equal(HttpStatusCode.BadRequest, Send(HttpMethod.Post, "/api/participants", new { id = "../x" }).Status);
        Assert.Equal(Model, (string?)Post("participants", new { id = "p01" })["lastModel"]);
        Parse(Send(HttpMethod.Put, "/api/model", new { name = Model }));
        _ = service.Reader.Windows().First();
        Assert.DoesNotContain("another person", Get("status").ToJsonString());

        var run = (string)Post("run/start", new { kind = "feedback" })["name"]!;
        Assert.Equal(HttpStatusCode.Conflict, Send(HttpMethod.Post, "/api/run/cue", new { label = "pause", hit = true }).Status);
        Assert.Equal(HttpStatusCode.Conflict, Send(HttpMethod.Post, "/api/participants", new { id = "P02" }).Status);
        Post("run/cue", new { label = "mi" });
        Post("run/cue", new { label = "pause", hit = true });
        Post("run/stop", new { });
        Assert.Equal("sub-P01_ses-1_task-feedback_run-1_eeg.xdf", run);
        Assert.Equal(1, (int)Get("participants/P01/sessions")[0]!["feedback"]![0]!["hits"]!);

        Post("participants", new { id = "P02" });
        Assert.Equal(["P01", "P02"], Get("participants").AsArray().Select(one => (string?)one!["id"]));
        Assert.Contains("another person", Get("status").ToJsonString());
        Assert.Empty(Get("scores").AsArray());
        Assert.Contains("not of P02", Send(HttpMethod.Post, "/api/fit", new { recordings = new[] { run } }).Body);
    }

    private RunningService Start(string? model, params string[] flags)
    {
        var service = new RunningService(model, flags: ["--data", _data.Path, "--urls", "http://127.0.0.1:0", .. flags]);
        Wait.Until(() => service.Process.Output.Contains("http://"), () => "No address was printed.");
        _http.BaseAddress = new(service.Process.Output.Split(' ')[^1]);
        return service;
    }

    private JsonNode Get(string route) => Parse(Send(HttpMethod.Get, $"/api/{route}"));

    private JsonNode Post(string route, object body) => Parse(Send(HttpMethod.Post, $"/api/{route}", body));

    private static JsonNode Parse((HttpStatusCode Status, string Body) reply)
    {
        Assert.True((int)reply.Status < 300, reply.ToString());
        return JsonNode.Parse(reply.Body)!;
    }

    private (HttpStatusCode Status, string Body) Send(HttpMethod method, string path, object? body = null)
    {
        using var request = new HttpRequestMessage(method, path) { Content = body is null ? null : JsonContent.Create(body) };
        using var response = _http.Send(request);
        using var reader = new StreamReader(response.Content.ReadAsStream());
        return (response.StatusCode, reader.ReadToEnd());
    }
}
