using System.Net.WebSockets;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;
using OnlineBci.Tests.Api;

namespace OnlineBci.Tests.Docs;

public sealed class OpenApiTests(SimulatedPerson person) : IDisposable
{
    private readonly TempFolder _data = new();
    private readonly HashSet<string> _answered = [];
    private WebClient _web = null!;

    public void Dispose()
    {
        _web?.Dispose();
        _data.Dispose();
    }

    [Fact]
    public void The_document_is_valid()
    {
        var (document, diagnostic) = OpenApiDocument.Parse(OpenApiContract.Text, "json");

        Assert.Empty(diagnostic!.Errors.Concat(diagnostic.Warnings));
        Assert.Empty(document!.Validate(ValidationRuleSet.GetDefaultRuleSet()));
        Assert.Equal(typeof(OnlineBci.Cli.CommandLine).Assembly.GetName().Version!.ToString(3), document!.Info.Version);
    }

    [Fact]
    public void The_document_and_the_manual_list_just_the_mapped_routes_and_metrics()
    {
        _web = new();
        var manual = Checkout.Read("docs/reference/api.md");
        IEnumerable<string> Found(string text, string pattern) => Regex.Matches(text, pattern).Select(match => match.Value).Order();

        // A WebSocket's route takes any method, and is opened with GET.
        var mapped =
            from endpoint in _web.Service.Services.GetRequiredService<EndpointDataSource>().Endpoints.OfType<RouteEndpoint>()
            let path = endpoint.RoutePattern.RawText
            where !Checkout.Files($"src/OnlineBci/Page{path}").Any()
            select $"{endpoint.Metadata.GetMetadata<IHttpMethodMetadata>()?.HttpMethods[0] ?? "GET"} {path}";

        Assert.Equal(mapped.Order(), OpenApiContract.Operations.Keys.Order());
        Assert.Equal(mapped.Except(["GET /api/decisions", "GET /api/signals"]).Order(), Found(manual, "(?<=`)[A-Z]+ /[^`]*"));
        Assert.Equal(Found(_web.Ask("GET /metrics").Body, @"(?<=# TYPE )\w+"), Found(manual, @"onlinebci_\w+"));
        Assert.Equal(OpenApiContract.Text, _web.Ask("GET /api/openapi.json").Body.ReplaceLineEndings("\n"));
    }

    [Fact]
    public async Task Every_route_answers_as_the_document_says()
    {
        var stream = OnlineBciProcess.UniqueName("eeg");
        File.Copy(person.Calibration, _data.File("calibration.edf"));
        _web = new([new Wiring(stream, "")], ("Data", _data.Path), ("Adapt", "true"), ("Protocol:TrialSeconds", "4"));
        AskWhileIdle(stream);
        Fit();

        using var replay = OnlineBciProcess.Start("replay", person.Calibration, "--name", stream, "--wait", "--loop", "--speed", "10");
        AskUntil("GET /api/scalp", scalp => scalp["links"]!.AsArray().Count > 0);
        await ReadSocketAsync("/api/decisions?cues=true", "\"quality\":0", "\"trial\"");
        await ReadSocketAsync("/api/signals?channels=0,1", "\"stream\"", "\"traces\"", "\"spectrum\"");
        Ask("GET /readyz");
        Assert.NotEmpty(Ask("GET /api/streams").AsArray());
        AskUntil("GET /api/status", status => (int)status["adaptedTrials"]! > 0);
        Ask("POST /api/model/save");
        RecordRuns();

        Assert.Equal(OpenApiContract.Operations.Keys.Order(), _answered.Order());
    }

    private void AskWhileIdle(string stream)
    {
        Array.ForEach(["/", "/healthz", "/metrics", "/api/openapi.json", "/api/clock", "/api/status"], path => Ask($"GET {path}"));
        Ask("PUT /api/stream", $$"""{"name": "{{stream}}"}""");
        Ask("POST /api/run/stop");
        Ask("GET /readyz", status: 503);
        Ask("GET /api/status?amplifier=other", status: 404);
        Ask("GET /api/signals?notch=55", status: 400);
        Ask("POST /api/run/start", """{"kind": "baseline"}""", 409);
        Ask("POST /api/model/save", status: 409);
    }

    private void Fit()
    {
        const string Request = """{"recordings": ["calibration.edf"], "mi": "mi", "rest": "rest", "interval": [0, 4]}""";
        Ask("POST /api/fit", Request, 202);
        Ask("POST /api/fit/cancel");
        AskUntil("GET /api/status", status => (string?)status["fit"]!["state"] == "cancelled");
        Ask("POST /api/fit", Request, 202);
        AskUntil("GET /api/status", status => (string?)status["fit"]!["state"] == "done");
        var model = Ask("GET /api/files")["models"]![0]!;
        Ask($"GET {model["report"]}");
        Ask("PUT /api/model", $$"""{"name": "{{model["name"]}}"}""");
    }

    private void RecordRuns()
    {
        Ask("POST /api/participants", """{"id": "P01", "newSession": true}""");
        Ask("POST /api/run/start", """{"kind": "feedback"}""");
        Ask("POST /api/run/cue", """{"label": "mi"}""");
        Ask("POST /api/run/cue", """{"label": "pause", "hit": true}""");
        Ask("DELETE /api/participant", status: 409);
        Ask("POST /api/run/stop");
        Assert.NotNull(Ask("POST /api/run/start", """{"kind": "markers", "mi": "mi", "rest": 770, "trials": 99}""")["accuracy"]);
        Ask("GET /api/status");
        Ask("POST /api/run/stop");
        Assert.All(["scores", "participants", "participants/P01/sessions"], path => Assert.NotEmpty(Ask($"GET /api/{path}").AsArray()));
        Ask("DELETE /api/participant");
    }

    private JsonNode Ask(string request, string? body = null, int status = 200)
    {
        using var content = body is null ? null : new StringContent(body, Encoding.UTF8, "application/json");
        if (body is not null)
        {
            OpenApiContract.CheckBody(request, body);
        }

        var reply = _web.Ask(request, content, []);
        Assert.True(reply.Status == status, $"{request} gave {reply.Status}: {reply.Body}");
        var mediaType = reply.Headers["Content-Type"].Single().Split(';')[0];
        OpenApiContract.CheckAnswer(request, status, mediaType, reply.Body);
        _answered.UnionWith(status < 400 ? [OpenApiContract.RouteOf(request)] : []);
        return mediaType == "application/json" ? JsonNode.Parse(reply.Body)! : reply.Body;
    }

    private void AskUntil(string request, Func<JsonNode, bool> condition)
    {
        Wait.Until(() => condition(JsonNode.Parse(_web.Ask(request).Body)!), () => _web.Ask(request).Body);
        Ask(request);
    }

    /// <summary>Checks the first message that holds each of <paramref name="texts"/>.</summary>
    private async Task ReadSocketAsync(string path, params string[] texts)
    {
        using var patience = new CancellationTokenSource(Wait.Patience);
        using var socket = new ClientWebSocket { Options = { Proxy = null } };
        await socket.ConnectAsync(new($"ws{_web.Address["http".Length..]}{path}"), patience.Token);
        for (var awaited = texts.ToList(); awaited.Count > 0;)
        {
            using var reader = new StreamReader(WebSocketStream.CreateReadableMessageStream(socket));
            var message = await reader.ReadToEndAsync(patience.Token);
            if (awaited.RemoveAll(message.Contains) > 0)
            {
                OpenApiContract.CheckAnswer($"GET {path}", 101, "application/json", message);
            }
        }

        _answered.Add(OpenApiContract.RouteOf($"GET {path}"));
    }
}
