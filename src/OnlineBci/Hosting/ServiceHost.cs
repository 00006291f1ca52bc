using System.Reflection;
using Microsoft.Extensions.Hosting.WindowsServices;
using Microsoft.Extensions.Options;
using OnlineBci.Api;
using OnlineBci.Core;
using OnlineBci.Core.Paradigms;
using OnlineBci.Core.Signals;
using OnlineBci.Core.Training;
using OnlineBci.Lsl;
using OnlineBci.Reports;
using OnlineBci.Sessions.Workflow;
using OnlineBci.Settings;
using Serilog;
using Serilog.Events;
using Serilog.Filters;
using Serilog.Settings.Configuration;
using ILogger = Microsoft.Extensions.Logging.ILogger;

namespace OnlineBci.Hosting;

/// <summary>Puts the service together.</summary>
internal static partial class ServiceHost
{
    /// <summary>Checks the settings, then takes the ports, and only then makes streams and files.</summary>
    /// <exception cref="OptionsValidationException">It lists all that is wrong with the settings.</exception>
    public static IHost Build(IConfiguration configuration, TimeProvider time, Action<AppSettings>? adjust = null)
    {
        // Windows starts a service in System32, where no relative path of the settings is meant to lead.
        if (WindowsServiceHelpers.IsWindowsService())
        {
            Directory.SetCurrentDirectory(AppContext.BaseDirectory);
        }

        // The empty builder reads no ASPNETCORE_ variable and watches no file.
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        var services = builder.Services;
        services.AddOptions<AppSettings>().Bind(configuration).PostConfigure(settings => adjust?.Invoke(settings)).ValidateOnStart();
        services.AddSingleton<IValidateOptions<AppSettings>, AppSettingsValidator>();

        // All share the instance that the start-up check sees. A second one, checked later, would find that the recording exists.
        services.AddSingleton(provider => provider.GetRequiredService<IOptionsMonitor<AppSettings>>().CurrentValue);
        services.AddSerilog((provider, log) => ConfigureLog(log, configuration, provider), preserveStaticLogger: true);

        // Each does nothing unless its service manager started this very process.
        services.AddSystemd().AddWindowsService();
        services.AddSingleton(time);
        services.AddSingleton(provider => new DataFolder(provider.GetRequiredService<AppSettings>().Data, time));
        services.AddSingleton(provider => CreateBackend(
            provider.GetRequiredService<AppSettings>(), provider.GetRequiredService<ILogger<LslSetup>>()));
        services.AddSingleton(CreateSessions);
        services.AddHostedService<SessionService>();
        builder.AddWebServer();

        // Made before the host starts, which would log a refusal as a fault of ours, with its stack trace.
        var app = builder.Build();
        app.UseWebServer(app.Services.GetRequiredService<Listeners>(), app.Services.GetRequiredService<SessionGroup>());
        return app;
    }

    /// <summary>Opens LSL, and warns of whatever in <c>lsl_api.cfg</c> does not do what it seems to.</summary>
    public static ILslBackend CreateBackend(AppSettings settings, ILogger log)
    {
        var backend = LslBackend.Create(settings.Backend, settings.Scope);
        foreach (var warning in LslSetup.Read(settings.Scope).Warnings)
        {
            LogLslWarning(log, warning);
        }

        return backend;
    }

    [LoggerMessage(LogLevel.Warning, "{Warning}")]
    private static partial void LogLslWarning(ILogger log, string warning);

    private static SessionGroup CreateSessions(IServiceProvider provider)
    {
        var settings = provider.GetRequiredService<AppSettings>();
        var lab = settings.Protocol.ToLabProtocol();
        var options = new WorkflowOptions(provider.GetRequiredService<DataFolder>(), settings.Calibration, WriteReport, lab)
        {
            Adapt = settings.Adapt ? lab?.Paradigm ?? settings.Protocol.Timed(GuidedCues.Paradigm) : null,
        };
        var log = provider.GetRequiredService<ILogger<SessionGroup>>();
        return ActivatorUtilities.CreateInstance<SessionGroup>(provider, settings.EachAmplifier(), options, log);
    }

    private static string WriteReport(Calibration calibration, IReadOnlyList<EegRun> runs, string path)
    {
        CalibrationReport.Of(calibration, runs).Save(path);
        return Views.ReportUrl(path);
    }

    private static void ConfigureLog(LoggerConfiguration log, IConfiguration configuration, IServiceProvider provider)
    {
        // The log is the first thing that the host makes, and it may be a file.
        provider.GetRequiredService<IStartupValidator>().Validate();
        try
        {
            var sinks = new ConfigurationReaderOptions(
                typeof(ConsoleLoggerConfigurationExtensions).Assembly, typeof(FileLoggerConfigurationExtensions).Assembly);
            var configured = new LoggerConfiguration().ReadFrom.Configuration(configuration, sinks).CreateLogger();
            var levels = new ConfigurationBuilder().AddInMemoryCollection(configuration.GetSection("Serilog:MinimumLevel").AsEnumerable());

            // ASP.NET Core's account of each request quotes its address, which may hold the token.
            var fromWebServer = Matching.FromSource("Microsoft.AspNetCore");

            // A paused terminal or a slow disk must not hold up the thread that logs.
            log.ReadFrom.Configuration(levels.Build(), sinks)
                .Filter.ByExcluding(entry => entry.Level < LogEventLevel.Warning && fromWebServer(entry))
                .WriteTo.Async(background => background.Logger(configured, attemptDispose: true));
        }
        catch (Exception e) when (e is InvalidOperationException or ArgumentException or FormatException or TargetInvocationException)
        {
            throw new InputException(
                $"The Serilog settings cannot be used: {e.GetBaseException().Message} Mend them in appsettings.json.", e);
        }
    }

    private sealed class SessionService(SessionGroup sessions, IHostApplicationLifetime lifetime) : IHostedService
    {
        // Last of all, so that the log says "Started" only once a stop is a clean one.
        public Task StartAsync(CancellationToken cancellationToken) =>
            Task.FromResult(lifetime.ApplicationStarted.Register(sessions.Start));

        public Task StopAsync(CancellationToken cancellationToken) => Task.Run(sessions.Dispose, CancellationToken.None);
    }
}
