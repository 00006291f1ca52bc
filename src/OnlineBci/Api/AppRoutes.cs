using OnlineBci.Core.Detection;
using OnlineBci.Core.Paradigms;
using OnlineBci.Sessions.Workflow;

namespace OnlineBci.Api;

/// <summary>The routes for feedback apps and for monitoring.</summary>
internal static class AppRoutes
{
    public static void MapAppRoutes(this IEndpointRouteBuilder app, SessionGroup sessions, Paradigm? configuredCues)
    {
        app.Map("/api/decisions", (HttpContext context, SessionSockets sockets, string? amplifier, bool cues = false) =>
        {
            var workflow = sessions.Find(amplifier);
            return sockets.ServeDecisionsAsync(context, workflow.Session, new(cues, () => LabCues(workflow, configuredCues)));
        });
        app.Map("/api/signals", (HttpContext context, SessionSockets sockets, string? amplifier) =>
            sockets.ServeSignalsAsync(context, sessions.Find(amplifier).Session, SignalQuery.Read(context.Request.Query)));
        app.MapGet("/api/openapi.json", () =>
            Results.Stream(typeof(AppRoutes).Assembly.GetManifestResourceStream("openapi.json")!, "application/json"));
        app.MapGet("/healthz", () => new { status = "alive" });
        app.MapGet("/readyz", (string? amplifier) => Ready(amplifier is null ? sessions.All : [sessions.Find(amplifier)]));
        app.MapGet("/metrics", (HttpResponse response, ServiceMetrics metrics) => metrics.WriteAsync(response));
    }

    /// <summary>The amplifier that a request's <c>?amplifier=</c> names by its output; the first if it names none.</summary>
    public static SessionWorkflow Find(this SessionGroup sessions, string? output) =>
        sessions.All.FirstOrDefault(one => string.IsNullOrEmpty(output) || one.Session.Settings.Output == output) ?? throw new HttpProblem(
            404, $"No amplifier has the output '{output}'. Choose from {string.Join(", ", sessions.Outputs())}.");

    public static IEnumerable<string> Outputs(this SessionGroup sessions) => sessions.All.Select(one => one.Session.Settings.Output);

    private static Paradigm? LabCues(SessionWorkflow workflow, Paradigm? configured) =>
        workflow.Runs.LabCues is var cues && cues != GuidedCues.Paradigm ? cues : configured ?? workflow.Session.Model?.Cues;

    private static object Ready(IEnumerable<SessionWorkflow> asked)
    {
        string[] reasons =
        [
            .. from one in asked
               let reason = WhyNotReady(one.Session.Health.Last)
               where reason is not null
               select $"{one.Session.Settings.Output}: {reason}",
        ];
        return reasons is [] ? new { status = "ready" } : throw new HttpProblem(503, string.Join(" ", reasons));
    }

    private static string? WhyNotReady(Decision last) => last switch
    {
        { IsDecided: true } => null,
        { Quality: var quality } when quality.HasFlag(Quality.NoSignal) => "No EEG is arriving.",
        { Quality: var quality } when quality.HasFlag(Quality.NoModel) => "No model fits the stream.",
        { Quality: var quality } when quality.HasFlag(Quality.Artifact) => "Too many channels are bad.",
        _ => "No full window has come since the start or the last gap.",
    };
}
