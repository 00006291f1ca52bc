using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using OnlineBci.Cli;

namespace OnlineBci.Api;

/// <summary>The web server: Kestrel, the guards that stand before every route, the page's files and the routes for apps.</summary>
internal static class WebServer
{
    private static readonly TimeSpan ClosingTime = TimeSpan.FromSeconds(1);

    public static void AddWebServer(this WebApplicationBuilder builder, Listeners listeners)
    {
        // Given by a factory, so that the container closes the sockets even if the service never starts.
        builder.Services.AddSingleton(_ => listeners);
        builder.Services.AddSingleton<DecisionSockets>();
        builder.Services.AddRoutingCore();
        builder.Services.Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true);
        builder.WebHost.UseKestrelCore().UseSockets(sockets => sockets.CreateBoundListenSocket = listeners.At).ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            WebLimits.Apply(kestrel.Limits);
            var stopping = kestrel.ApplicationServices.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping;
            foreach (var endpoint in listeners.Endpoints)
            {
                kestrel.Listen(endpoint, listener => listener.Use(next => connection => ServeAsync(connection, next, stopping)));
            }
        });
    }

    public static void UseWebServer(this WebApplication app)
    {
        var listeners = app.Services.GetRequiredService<Listeners>();
        app.Lifetime.ApplicationStarted.Register(() => Announce(listeners, app.Logger));
        app.UseMiddleware<ErrorReplies>();
        app.UseMiddleware<SiteGuard>();
        app.UseMiddleware<TokenGuard>();
        app.UseWebSockets();
        app.UseRouting();
        app.MapPage();
        app.MapAppRoutes();
    }

    /// <summary>Starts the service, and tells the person at the terminal where its page is.</summary>
    public static async Task StartAndSayWhereAsync(this IHost host, CancellationToken stop = default)
    {
        await host.StartAsync(stop);
        Terminal.Say($"The page is at {host.Services.GetRequiredService<Listeners>().Page}");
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
