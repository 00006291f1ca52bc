using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;
using OnlineBci.Api;
using OnlineBci.Page;
using OnlineBci.Sessions.Workflow;
using OnlineBci.Settings;

namespace OnlineBci.Hosting;

/// <summary>The web server: Kestrel, the guards that stand before every route, and the routes.</summary>
internal static class WebServer
{
    private static readonly TimeSpan ClosingTime = TimeSpan.FromSeconds(1);

    public static void AddWebServer(this WebApplicationBuilder builder)
    {
        var services = builder.Services;
        services.AddSingleton(provider => new Listeners(WebSettings.Endpoints(provider.GetRequiredService<AppSettings>())));
        services.AddSingleton<SessionSockets>().AddSingleton<ServiceMetrics>().AddRoutingCore();
        services.Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true);
        services.ConfigureHttpJsonOptions(json =>
            json.SerializerOptions.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.CamelCase, allowIntegerValues: false)));
        services.AddOptions<SocketTransportOptions>().Configure<Listeners>((sockets, ours) => sockets.CreateBoundListenSocket = ours.At);
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            WebLimits.Apply(kestrel.Limits);
            var stopping = kestrel.ApplicationServices.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping;
            foreach (var endpoint in kestrel.ApplicationServices.GetRequiredService<Listeners>().Endpoints)
            {
                kestrel.Listen(endpoint, listener => listener.Use(next => connection => ServeAsync(connection, next, stopping)));
            }
        });
    }

    public static void UseWebServer(this WebApplication app, Listeners listeners, SessionGroup sessions)
    {
        app.Lifetime.ApplicationStarted.Register(() => Announce(listeners, app.Logger));
        app.UseMiddleware<ErrorReplies>();
        app.UseMiddleware<SiteGuard>();
        app.UseMiddleware<TokenGuard>();
        app.UseWebSockets();
        app.UseRouting();
        app.MapPage();
        var protocol = app.Services.GetRequiredService<AppSettings>().Protocol;
        app.MapAppRoutes(sessions, protocol.ToLabProtocol()?.Paradigm);
        app.MapOperatorRoutes(sessions, protocol);
    }

    private static void Announce(Listeners listeners, ILogger log)
    {
        if (listeners.TakenPort is { } taken)
        {
            log.PortTaken(taken, listeners.Endpoints[0].Port);
        }

        var page = listeners.Page;
        log.PageIsAt(page);
    }

    // Kestrel would wait half a minute for a client that has stalled in mid-request.
    private static async Task ServeAsync(ConnectionContext connection, ConnectionDelegate next, CancellationToken stopping)
    {
        using var overdue = new CancellationTokenSource();
        using var aborting = overdue.Token.Register(connection.Abort);
        using var counting = stopping.Register(() => overdue.CancelAfter(ClosingTime));
        await next(connection);
    }
}
