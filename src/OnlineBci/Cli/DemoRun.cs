using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using OnlineBci.Api;
using OnlineBci.Core.Models;
using OnlineBci.Core.Simulation;
using OnlineBci.Core.Training;
using OnlineBci.Dashboard;
using OnlineBci.Hosting;
using OnlineBci.Lsl;
using OnlineBci.Playback;
using OnlineBci.Recordings.Files;
using OnlineBci.Service;
using OnlineBci.Settings;

namespace OnlineBci.Cli;

/// <summary>A simulated amplifier, the service and a reader, joined by real LSL on loopback.</summary>
internal static class DemoRun
{
    private const int CalibrationSeed = 1;
    private const int LiveSeed = 2;
    private const double CalibrationSeconds = 220;

    public static async Task RunAsync(AppSettings settings, double seconds)
    {
        Terminal.Say("OnlineBci demo. The signal is simulated: 74 channels at 250 Hz, not a person's EEG.");
        var folder = Directory.CreateTempSubdirectory("onlinebci-demo-");
        try
        {
            var modelPath = Path.Combine(folder.FullName, "demo-model.json");
            Calibrate(settings, modelPath);
            var sourceName = $"{SimulatedAmplifier.Name}-{Environment.ProcessId}";
            using var host = ServiceHost.Build(settings with
            {
                Scope = LslScope.Machine,
                Model = modelPath,
                Stream = sourceName,
                Markers = null,
                Record = null,
                Data = folder.FullName,
                Protocol = settings.Protocol with { Mi = null, Rest = null },
                Amplifiers = [],
            });
            await host.StartAndSayWhereAsync();
            await PlayAndWatchAsync(host, sourceName, seconds);
        }
        finally
        {
            if (folder.EnumerateFiles("*.xdf").Any())
            {
                Terminal.Remark("The demo deletes its runs and models. To keep them, use `run` beside `simulate --follow OnlineBci-Cues`.");
            }

            folder.Delete(recursive: true);
        }
    }

    private static void Calibrate(AppSettings settings, string path)
    {
        Terminal.Say($"Calibrating on {CalibrationSeconds} s of other samples than those decoded below…");
        var run = SimulatedRuns.Record(new EegSimulator(seed: CalibrationSeed), CalibrationSeed, CalibrationSeconds);
        var model = Calibrator.Calibrate([run], SimulatedRuns.Cues, settings.Calibration).Model;
        ModelFile.Save(path, model);
        Terminal.Say(FitSummary.Of(model.Content.HeldOut));
    }

    private static async Task PlayAndWatchAsync(IHost host, string sourceName, double seconds)
    {
        var services = host.Services;
        var lsl = services.GetRequiredService<ILslBackend>();
        var amplifier = services.GetRequiredService<Amplifiers>().All[0];
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(
            services.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping);
        var simulator = new EegSimulator(seed: LiveSeed);
        using var player = new StreamPlayer(lsl, sourceName, simulator.Layout);
        using var reader = new DemoReader(lsl, amplifier.Output, player.Markers, amplifier.Model!.Content.Settings.WindowSeconds);
        var person = new SimulatedAmplifier(simulator, LiveSeed);
        var following = person.FollowAsync(lsl, $"uid={services.GetRequiredService<Booths>().Of(null).CueStream.Uid}", stop.Token);
        var watching = DedicatedThread.Run("demo reader", () => reader.Watch(stop.Token));
        await DedicatedThread.Run("demo amplifier", () =>
        {
            player.WaitForReader(stop.Token);
            player.Play(person.Signal(seconds), person.Cues, 1, stop.Token);
        });
        stop.CancelAfter(TimeSpan.FromSeconds(0.3));
        await Task.WhenAll(watching, following);

        // Before the amplifier goes, or the service would report its loss.
        await host.StopAsync();
    }
}
