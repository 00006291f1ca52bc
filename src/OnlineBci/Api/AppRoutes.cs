using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using OnlineBci.Core.Detection;
using OnlineBci.Service;

namespace OnlineBci.Api;

/// <summary>The routes for feedback apps and for monitoring.</summary>
internal static class AppRoutes
{
    public static void MapAppRoutes(this IEndpointRouteBuilder routes)
    {
        routes.Map("/api/decisions", (HttpContext context, DecisionSockets sockets, Amplifiers all, string? amplifier, bool cues = false) =>
            sockets.ServeAsync(context, all.Find(amplifier), cues));
        routes.MapGet("/healthz", context => context.Response.WriteAsJsonAsync(new { status = "alive" }));
        routes.MapGet("/readyz", Ready);
        routes.MapGet("/metrics", context => context.RequestServices.GetRequiredService<ServiceMetrics>().WriteAsync(context.Response));
    }

    private static object Ready(Amplifiers all, string? amplifier)
    {
        string[] reasons =
        [
            .. from one in amplifier is null ? all.All : [all.Find(amplifier)]
               let reason = Hindrance(one.Health.Last)
               where reason is not null
               select $"{one.Settings.Output}: {reason}",
        ];
        return reasons is [] ? new { status = "ready" } : throw new HttpProblem(503, string.Join(" ", reasons));
    }

    private static string? Hindrance(Decision last) => last switch
    {
        { IsDecided: true } => null,
        { Quality: var quality } when quality.HasFlag(Quality.NoSignal) => "No EEG is arriving.",
        { Quality: var quality } when quality.HasFlag(Quality.NoModel) => "No model fits the stream.",
        { Quality: var quality } when quality.HasFlag(Quality.Artifact) => "Too many channels are bad.",
        _ => "No full window has come since the start or the last gap.",
    };
}
