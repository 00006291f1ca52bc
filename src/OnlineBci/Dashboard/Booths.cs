using Microsoft.Extensions.Hosting;
using OnlineBci.Api;
using OnlineBci.Core;
using OnlineBci.Lsl;
using OnlineBci.Service;
using OnlineBci.Settings;

namespace OnlineBci.Dashboard;

/// <summary>A booth for each amplifier, tended for as long as the host runs.</summary>
internal sealed class Booths : BackgroundService
{
    private readonly Amplifiers _amplifiers;
    private readonly Booth[] _all;
    private bool _disposed;

    public Booths(Amplifiers amplifiers, AppSettings settings, ILslBackend lsl, DataFolder data)
    {
        _amplifiers = amplifiers;
        string FileTag(Amplifier amplifier) => amplifiers.All.Count > 1 ? $"{DataFolder.Plain(amplifier.Settings.Output)}-" : "";

        _all = [.. amplifiers.All.Select(amplifier => new Booth(amplifier, lsl, data, settings.Calibration, FileTag(amplifier)))];
        if (OwnCuesOf(settings.Protocol) is { } own)
        {
            Array.ForEach(_all, booth => booth.StartRun(RunKind.Markers, own with { Unattended = true }));
        }
    }

    public static OwnCues? OwnCuesOf(ProtocolSettings protocol) =>
        string.IsNullOrWhiteSpace(protocol.Mi) || string.IsNullOrWhiteSpace(protocol.Rest)
            ? null
            : new(new([protocol.Mi], [protocol.Rest], protocol.TrialSeconds ?? 4), protocol.Trials);

    public Booth Of(string? output) => _all.First(booth => booth.Amplifier == _amplifiers.Find(output));

    public override void Dispose()
    {
        base.Dispose();
        if (!Interlocked.Exchange(ref _disposed, true))
        {
            Task.WaitAll(_all.Select(booth => DedicatedThread.Run("closing", booth.Dispose)));
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1));
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            foreach (var booth in _all)
            {
                try
                {
                    booth.Tend();
                }
                catch (Exception e) when (e is InputException or HttpProblem)
                {
                    booth.Amplifier.Log.FitFailed(e.Message);
                }
            }
        }
    }
}
