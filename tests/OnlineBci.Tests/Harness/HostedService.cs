using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using OnlineBci.Core.Models;
using OnlineBci.Core.Signals;
using OnlineBci.Hosting;
using OnlineBci.Lsl;
using OnlineBci.Sessions.Workflow;
using OnlineBci.Settings;

namespace OnlineBci.Tests.Harness;

/// <summary>What one amplifier of a <see cref="HostedService"/> is told to use.</summary>
internal sealed record Wiring(string Stream, string Model, string? Markers = null)
{
    public string Output { get; } = OnlineBciProcess.UniqueName("bci");

    public string? Record { get; init; }
}

/// <summary>The service inside the test's process, with a reader on each decision stream.</summary>
internal sealed class HostedService : IDisposable
{
    private readonly EventList _events = [];
    private readonly TempFolder _folder;
    private readonly IHost _host;

    public HostedService(BackendKind backend, string stream, string model, string? markers = null)
        : this(backend, new Wiring(stream, model, markers))
    {
    }

    public HostedService(BackendKind backend, params Wiring[] amplifiers)
        : this(backend, amplifiers, [])
    {
    }

    public HostedService(BackendKind backend, Wiring[] amplifiers, (string Key, string? Value)[] more, TimeProvider? time = null)
    {
        Backends.Require(backend);
        _folder = new();
        (string Key, string? Value)[] settings =
        [
            ("Backend", $"{backend}"),
            ("Scope", "machine"),
            ("Serilog:WriteTo:Console:Name", "File"),
            ("Serilog:WriteTo:Console:Args:path", LogFile),
            ("Urls", "http://127.0.0.1:0"),
            .. more,
            .. amplifiers.SelectMany((wiring, i) => Settings(wiring, amplifiers.Length == 1 ? "" : $"Amplifiers:{i}:")),
        ];
        var flags = settings.Where(pair => pair.Value is not null).Select(pair => new SettingOverride(pair.Key, pair.Value!, pair.Key));
        _host = ServiceHost.Build(SettingsSources.Load([.. flags]), time ?? TimeProvider.System);
        foreach (var workflow in Services.GetRequiredService<SessionGroup>().All)
        {
            workflow.Session.Attach(_events);
        }

        _host.Start();
        Readers = [.. amplifiers.Select(wiring => new DecisionReader(wiring.Output, backend))];
    }

    public IReadOnlyList<DecisionReader> Readers { get; }

    public IServiceProvider Services => _host.Services;

    public SessionWorkflow Workflow => Services.GetRequiredService<SessionGroup>().All[0];

    public DecisionReader Reader => Readers.Single();

    public string Log
    {
        get
        {
            using var reader = new StreamReader(new FileStream(LogFile, FileMode.OpenOrCreate, FileAccess.Read, FileShare.ReadWrite));
            return reader.ReadToEnd();
        }
    }

    private string LogFile => _folder.File("service.log");

    /// <summary>The first line of the log that holds <paramref name="text"/>.</summary>
    public string WaitForLog(string text)
    {
        string? Line() => Log.Split('\n').SkipLast(1).FirstOrDefault(line => line.Contains(text, StringComparison.Ordinal));

        Wait.Until(() => Line() is not null, () => $"The log never said '{text}':\n{Log}");
        return Line()!;
    }

    /// <summary>All cues so far, once there are <paramref name="count"/>.</summary>
    public Cue[] WaitForCues(int count)
    {
        Wait.Until(() => _events.Cues.Length >= count, () => $"{_events.Cues.Length} of {count} cues came:\n{Log}");
        return _events.Cues;
    }

    public void Dispose()
    {
        foreach (var reader in Readers)
        {
            reader.Dispose();
        }

        _host.StopAsync().GetAwaiter().GetResult();
        _host.Dispose();
        TestContext.Current.TestOutputHelper?.WriteLine(Log);
        _folder.Dispose();
    }

    private static (string, string?)[] Settings(Wiring wiring, string prefix) =>
    [
        ($"{prefix}Stream", wiring.Stream),
        ($"{prefix}Model", wiring.Model),
        ($"{prefix}Output", wiring.Output),
        ($"{prefix}Markers", wiring.Markers),
        ($"{prefix}Record", wiring.Record),
    ];
}
