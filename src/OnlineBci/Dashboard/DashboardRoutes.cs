using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using OnlineBci.Api;
using OnlineBci.Lsl;
using OnlineBci.Reports;
using OnlineBci.Service;
using OnlineBci.Settings;

namespace OnlineBci.Dashboard;

/// <summary>The HTTP API behind the page, as docs/apps.md lists it.</summary>
internal static class DashboardRoutes
{
    private const int MaxRecordings = 50;
    private static readonly TimeSpan SearchTime = TimeSpan.FromSeconds(1);

    public static void AddDashboard(this IServiceCollection services)
    {
        services.AddSingleton(provider => new DataFolder(provider.GetRequiredService<AppSettings>().Data));
        services.AddSingleton<Booths>();
        services.AddHostedService(provider => provider.GetRequiredService<Booths>());
        services.ConfigureHttpJsonOptions(json =>
            json.SerializerOptions.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.CamelCase, allowIntegerValues: false)));
    }

    public static void MapDashboard(this IEndpointRouteBuilder app)
    {
        var (booths, data) = (app.ServiceProvider.GetRequiredService<Booths>(), app.ServiceProvider.GetRequiredService<DataFolder>());
        var (settings, lsl) =
            (app.ServiceProvider.GetRequiredService<AppSettings>(), app.ServiceProvider.GetRequiredService<ILslBackend>());

        app.MapGet("/api/status", (string? amplifier) => new StatusView(booths.Of(amplifier), settings));
        app.MapGet("/api/clock", () => new { lsl.Now });
        app.MapGet("/api/scalp", (string? amplifier) => booths.Of(amplifier).Scalp.Look());
        app.MapGet("/api/streams", () => DedicatedThread.Run("search", () =>
            lsl.Resolve("", 0, SearchTime).OrderBy(stream => stream.Name, StringComparer.Ordinal).Select(StreamView.Of).ToArray()));
        app.MapPut("/api/stream", (string? amplifier, Choice choice) => Done(() => booths.Of(amplifier).Switch(choice.Name)));
        app.MapPut("/api/model", (string? amplifier, Choice choice) => Done(() => booths.Of(amplifier).UseModel(choice.Name)));

        app.MapPost("/api/run/start", (string? amplifier, RunRequest run) =>
            booths.Of(amplifier).StartRun(run.Kind, run.OwnCues(settings.Protocol)));
        app.MapPost("/api/run/cue", (string? amplifier, CueRequest cue) => Done(() => booths.Of(amplifier).Cue(cue.Label, cue.Time)));
        app.MapPost("/api/run/stop", (string? amplifier) =>
            booths.Of(amplifier).StopRun() is { } run ? Results.Json(run) : Results.Text("null", "application/json"));
        app.MapPost("/api/fit", (string? amplifier, FitRequest fit) => fit.Recordings is { Length: > 0 and <= MaxRecordings }
            ? Results.Accepted(
                value: booths.Of(amplifier).StartFit(fit.Recordings, Checked(new(), fit.Mi, fit.Rest, fit.TrialSeconds)?.Map))
            : throw new HttpProblem(400, $"A fit needs 1 to {MaxRecordings} recordings. Choose them from /api/files."));

        app.MapGet("/api/files", () => ListFiles(data));
        app.MapGet("/reports/{name}", (string name) => Results.File(data.Find(name, ".html"), "text/html; charset=utf-8"));
    }

    private static object Done(Action action)
    {
        action();
        return new { };
    }

    private static OwnCues? Checked(ProtocolSettings protocol, string? mi, string? rest, double? trialSeconds)
    {
        protocol =
            protocol with { Mi = mi ?? protocol.Mi, Rest = rest ?? protocol.Rest, TrialSeconds = trialSeconds ?? protocol.TrialSeconds };
        AppSettings.Refuse(protocol.Problems());
        return Booths.OwnCuesOf(protocol);
    }

    private static object ListFiles(DataFolder data) => new
    {
        Recordings = data.Files(".xdf").Select(file => new
        {
            file.Name,
            Bytes = file.Length,
            Kind = Enum.GetValues<RunKind>().FirstOrDefault(kind => file.Name.EndsWith($"-{kind}.xdf", StringComparison.OrdinalIgnoreCase)),
        }),
        Models = data.Files(".json").Select(file => new
        {
            file.Name,
            Report = File.Exists(Path.ChangeExtension(file.FullName, ".html")) ? BackgroundFit.ReportUrl(file.Name) : null,
        }),
    };

    private sealed record Choice(string? Name);

    private sealed record CueRequest(string? Label, double? Time);

    private sealed record FitRequest(
        string[]? Recordings,
        [property: JsonConverter(typeof(CueNameConverter))] string? Mi,
        [property: JsonConverter(typeof(CueNameConverter))] string? Rest,
        double? TrialSeconds);

    private sealed record RunRequest(
        RunKind Kind,
        [property: JsonConverter(typeof(CueNameConverter))] string? Mi,
        [property: JsonConverter(typeof(CueNameConverter))] string? Rest,
        int? Trials,
        double? TrialSeconds)
    {
        public OwnCues? OwnCues(ProtocolSettings protocol) => Kind != RunKind.Markers ? null
            : Checked(protocol with { Trials = Trials ?? protocol.Trials }, Mi, Rest, TrialSeconds)
                ?? throw new HttpProblem(400, "A run on a lab's own cues needs their names. Give mi and rest.");
    }
}
