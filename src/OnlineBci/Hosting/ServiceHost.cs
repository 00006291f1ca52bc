using System.Reflection;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Hosting.WindowsServices;
using OnlineBci.Api;
using OnlineBci.Core;
using OnlineBci.Dashboard;
using OnlineBci.Lsl;
using OnlineBci.Service;
using OnlineBci.Settings;
using Serilog;
using Serilog.Events;
using Serilog.Filters;
using Serilog.Settings.Configuration;

namespace OnlineBci.Hosting;

/// <summary>Puts the service together. Whatever can be wrong with the settings is refused here, before anything starts.</summary>
internal static class ServiceHost
{
    public static IHost Build(AppSettings settings)
    {
        // Windows starts a service in System32, where no relative path of the settings is meant to lead.
        if (WindowsServiceHelpers.IsWindowsService())
        {
            Directory.SetCurrentDirectory(AppContext.BaseDirectory);
        }

        AppSettings.Refuse(ServiceCheck.Problems(settings));

        // The empty builder reads no ASPNETCORE_ variable and watches no file.
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });

        // Each does nothing unless its service manager started this very process.
        builder.Services.AddSystemd().AddWindowsService();
        builder.Services.AddSerilog(CreateLogger(settings), dispose: true);
        builder.Services.AddSingleton(_ => LslBackend.Create(settings.Backend, settings.Scope));
        builder.Services.AddSingleton(settings);
        builder.Services.AddSingleton<Amplifiers>();
        builder.Services.AddSingleton<ServiceMetrics>();

        // These two come before the amplifiers, so that they see every row.
        builder.Services.AddHostedService(services => services.GetRequiredService<ServiceMetrics>());
        builder.Services.AddHostedService<OscOutputs>();
        builder.Services.AddHostedService(services => services.GetRequiredService<Amplifiers>());
        builder.Services.AddDashboard();
        builder.AddWebServer(new Listeners(WebSettings.Endpoints(settings)));

        var app = builder.Build();
        app.UseWebServer();
        app.MapDashboard();
        return app;
    }

    private static Serilog.Core.Logger CreateLogger(AppSettings settings)
    {
        try
        {
            var sinks = new ConfigurationReaderOptions(
                typeof(ConsoleLoggerConfigurationExtensions).Assembly, typeof(FileLoggerConfigurationExtensions).Assembly);
            var configured = new LoggerConfiguration().ReadFrom.Configuration(settings.Sources, sinks).CreateLogger();
            var levels = new ConfigurationBuilder()
                .AddInMemoryCollection(settings.Sources.GetSection("Serilog:MinimumLevel").AsEnumerable());

            // ASP.NET Core's account of each request quotes its address, which may hold the token.
            var fromWebServer = Matching.FromSource("Microsoft.AspNetCore");

            // A paused terminal or a slow disk must not hold up the thread that logs.
            return new LoggerConfiguration().ReadFrom.Configuration(levels.Build(), sinks)
                .Filter.ByExcluding(entry => entry.Level < LogEventLevel.Warning && fromWebServer(entry))
                .WriteTo.Async(background => background.Logger(configured, attemptDispose: true))
                .CreateLogger();
        }
        catch (Exception e) when (e is InvalidOperationException or ArgumentException or FormatException or TargetInvocationException)
        {
            throw new InputException(
                $"The Serilog settings cannot be used: {e.GetBaseException().Message} Mend them in appsettings.json.", e);
        }
    }
}
