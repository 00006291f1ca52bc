using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using OnlineBci.Api;
using OnlineBci.Lsl;
using OnlineBci.Settings;

namespace OnlineBci.Service;

/// <summary>Serves every amplifier of the settings for as long as the host runs.</summary>
internal sealed class Amplifiers(AppSettings settings, ILslBackend lsl, ILogger<Amplifiers> log) : BackgroundService
{
    private static readonly TimeSpan SearchTime = TimeSpan.FromSeconds(2);

    private bool _disposed;

    public IReadOnlyList<Amplifier> All { get; } =
    [
        .. settings.EachAmplifier().Select(
            one => new Amplifier(one, lsl, settings.Amplifiers.Length > 1 ? new NamedLog(log, one.Output) : log)),
    ];

    /// <summary>The amplifier that a request's <c>?amplifier=</c> names by its output; the first if it names none.</summary>
    public Amplifier Find(string? output) => string.IsNullOrEmpty(output)
        ? All[0]
        : All.FirstOrDefault(one => one.Settings.Output == output) ?? throw new HttpProblem(
            404, $"No amplifier has the output '{output}'. Choose from {string.Join(", ", All.Select(one => one.Settings.Output))}.");

    public override void Dispose()
    {
        base.Dispose();

        // The container disposes this once for each of its registrations.
        if (!Interlocked.Exchange(ref _disposed, true))
        {
            // Each outlet gives its readers a moment to take the last row.
            Task.WaitAll(All.Select(amplifier => DedicatedThread.Run("closing", amplifier.Dispose)));
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        log.Started(lsl.Name);
        var search = DedicatedThread.Run("namesakes", () => WarnOfNamesakes(stoppingToken));
        await Task.WhenAll(All.Select(amplifier => amplifier.RunAsync(stoppingToken)).Append(search));
        log.Stopped();
    }

    private void WarnOfNamesakes(CancellationToken stop)
    {
        try
        {
            // One search serves all amplifiers; a query that named hundreds would not fit its datagram.
            var visible = lsl.Resolve("", 0, SearchTime, stop);
            foreach (var ours in All.Select(amplifier => amplifier.Output))
            {
                if (visible.FirstOrDefault(stream => stream.Name == ours.Name && stream.Uid != ours.Uid) is { } other)
                {
                    log.OutputTaken(ours.Name, other.Hostname);
                }
            }
        }
        catch (Exception e) when (e is LslException or OperationCanceledException)
        {
            // The search for EEG reports a network that cannot be searched.
        }
    }
}
