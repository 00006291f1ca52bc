using System.Text.Json;
using System.Text.Json.Serialization;
using OnlineBci.Core.Paradigms;
using OnlineBci.Lsl;
using OnlineBci.Sessions.Workflow;
using OnlineBci.Settings;

namespace OnlineBci.Api;

/// <summary>The HTTP API behind the page, as docs/reference/api.md lists it.</summary>
internal static class OperatorRoutes
{
    private const int MaxRecordings = 50;

    // A cue is sent as soon as it is drawn. A stamp further off than this, in seconds, is on the wrong clock.
    private const double MaxCueAge = 10;

    private static readonly TimeSpan SearchTime = TimeSpan.FromSeconds(1);

    public static void MapOperatorRoutes(this IEndpointRouteBuilder app, SessionGroup sessions, ProtocolSettings protocol)
    {
        var lsl = app.ServiceProvider.GetRequiredService<ILslBackend>();
        var data = app.ServiceProvider.GetRequiredService<DataFolder>();
        string PathOf(string? name, string extension) => data.Find(name, extension)
            ?? throw new HttpProblem(404, $"The data folder has no {extension} file of that name. Choose one from /api/files.");

        string RecordingPath(string? name) => data.Recordings().FirstOrDefault(file => file.Name == name)?.FullName
            ?? throw new HttpProblem(404, "The data folder has no recording of that name. Choose one from /api/files.");

        app.MapGet("/api/status", (string? amplifier) => Views.Status(sessions.Find(amplifier), sessions, protocol, lsl.Now));
        app.MapGet("/api/clock", () => new { lsl.Now });
        app.MapGet("/api/scalp", (string? amplifier) => Views.Scalp(sessions.Find(amplifier).LookAtScalp()));
        app.MapGet("/api/streams", () => Task.Factory.StartNew(
            () => lsl.Resolve("", 0, SearchTime).OrderBy(stream => stream.Name, StringComparer.Ordinal).Select(Views.Stream),
            TaskCreationOptions.LongRunning));
        app.MapPut("/api/stream", (string? amplifier, Choice stream) => Done(() => sessions.Find(amplifier).SwitchStream(stream.Name)));
        app.MapPut("/api/model", (string? amplifier, Choice model) =>
            Done(() => sessions.Find(amplifier).UseModel(PathOf(model.Name, ".json"))));

        app.MapPost("/api/model/save", (string? amplifier) => new { Name = sessions.Find(amplifier).SaveAdaptedModel() });
        app.MapPost("/api/run/start", (string? amplifier, RunRequest run) =>
            sessions.Find(amplifier).Runs.Start(run.Kind, run.ToLabProtocol(protocol)));
        app.MapPost("/api/run/cue", (string? amplifier, CueRequest cue) =>
            cue.Label is GuidedCues.Imagery or GuidedCues.Rest or GuidedCues.Pause && Math.Abs(lsl.Now - cue.Time ?? 0) <= MaxCueAge
                ? Done(() => sessions.Find(amplifier).Runs.Cue(cue.Label, cue.Time, cue.Hit))
                : throw new HttpProblem(400, "A cue needs the label mi, rest or pause, and a time near that of /api/clock or none."));
        app.MapPost("/api/run/stop", (string? amplifier) =>
            sessions.Find(amplifier).Runs.Stop() is { } run ? Results.Json(run) : Results.Text("null", "application/json"));
        app.MapPost("/api/fit", (string? amplifier, FitRequest fit) => fit.Recordings is { Length: > 0 and <= MaxRecordings }
            ? Results.Accepted(value: sessions.Find(amplifier).StartFit(
                fit.Recordings.Select(RecordingPath),
                fit.ToParadigm(sessions.Find(amplifier).Runs.LabCues),
                new() { Adapt = fit.Adapt, SelfPaced = fit.SelfPaced, HopSeconds = fit.HopSeconds, UseIfGood = fit.Adapt }))
            : throw new HttpProblem(400, $"A fit needs 1 to {MaxRecordings} recordings. Choose them from /api/files."));
        app.MapPost("/api/fit/cancel", (string? amplifier) => sessions.Find(amplifier).CancelFit());

        app.MapParticipantRoutes(sessions);
        app.MapGet("/api/files", () => Views.Files(data));
        app.MapGet("/reports/{name}", (string name) => Results.File(PathOf(name, ".html"), "text/html; charset=utf-8"));
    }

    private static object Done(Action action)
    {
        action();
        return new { };
    }

    private sealed record Choice(string? Name);

    private sealed record CueRequest(string? Label, double? Time, bool? Hit);

    private record LabCuesRequest(
        [property: JsonConverter(typeof(CueNameConverter))] string? Mi,
        [property: JsonConverter(typeof(CueNameConverter))] string? Rest,
        double? TrialSeconds)
    {
        [JsonConverter(typeof(IntervalConverter))]
        public string? Interval { get; init; }

        public string? Markers { get; init; }

        /// <summary>These cues, with whatever they leave open taken from the settings.</summary>
        public LabProtocol? Over(ProtocolSettings given) =>
            Merge(given).ToLabProtocol() is { } lab ? lab with { Paradigm = Picked(lab.Paradigm) } : null;

        protected Paradigm Picked(Paradigm cues) => cues with { Markers = string.IsNullOrWhiteSpace(Markers) ? null : Markers };

        protected ProtocolSettings Merge(ProtocolSettings given)
        {
            var merged = given with
            {
                Mi = Mi ?? given.Mi,
                Rest = Rest ?? given.Rest,
                TrialSeconds = TrialSeconds ?? given.TrialSeconds,
                Interval = Interval ?? (TrialSeconds is null ? given.Interval : null),
            };
            AppSettings.Refuse(merged.Problems());
            return merged;
        }
    }

    private sealed record FitRequest(string[]? Recordings, string? Mi, string? Rest, double? TrialSeconds)
        : LabCuesRequest(Mi, Rest, TrialSeconds)
    {
        public bool Adapt { get; init; }

        public bool? SelfPaced { get; init; }

        public double? HopSeconds { get; init; }

        /// <summary>Without names of its own, an interval or a stream applies to the cues that were last given.</summary>
        public Paradigm? ToParadigm(Paradigm last) =>
            Over(new())?.Paradigm ?? ((Interval ?? Markers) is null ? null : Picked(Merge(new()).Timed(last)));
    }

    private sealed record RunRequest(RunKind Kind, int? Trials, string? Mi, string? Rest, double? TrialSeconds)
        : LabCuesRequest(Mi, Rest, TrialSeconds)
    {
        public LabProtocol? ToLabProtocol(ProtocolSettings protocol) => Kind != RunKind.Markers ? null
            : Over(protocol with { Trials = Trials ?? protocol.Trials })
                ?? throw new HttpProblem(400, "A run on a lab's own cues needs their names. Give mi and rest.");
    }

    /// <summary>Reads an interval from <c>"0,4"</c> or <c>[0, 4]</c>.</summary>
    private sealed class IntervalConverter : JsonConverter<string>
    {
        public override string? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.TokenType == JsonTokenType.StartArray ? JsonElement.ParseValue(ref reader).GetRawText()[1..^1] : reader.GetString();

        public override void Write(Utf8JsonWriter writer, string value, JsonSerializerOptions options) => writer.WriteStringValue(value);
    }

    /// <summary>Reads a cue's name from a string or a number, as most labs' cues are codes.</summary>
    private sealed class CueNameConverter : JsonConverter<string>
    {
        public override string? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.TokenType == JsonTokenType.Number ? JsonElement.ParseValue(ref reader).GetRawText() : reader.GetString();

        public override void Write(Utf8JsonWriter writer, string value, JsonSerializerOptions options) => writer.WriteStringValue(value);
    }
}
