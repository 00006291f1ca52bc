using System.CommandLine;
using OnlineBci.Core.Simulation;
using OnlineBci.Core.Training;
using OnlineBci.Hosting;
using OnlineBci.Lsl;
using OnlineBci.Recordings.Files;
using OnlineBci.Sessions.Playback;
using OnlineBci.Sessions.Workflow;
using OnlineBci.Settings;

namespace OnlineBci.Cli;

/// <summary><c>demo</c>: a simulated amplifier, the service and a reader, joined by real LSL on loopback.</summary>
internal static class DemoCommand
{
    private const int CalibrationSeed = 1;
    private const int LiveSeed = 2;
    private const double CalibrationSeconds = 220;

    // The last decision is still on its way when the amplifier ends.
    private static readonly TimeSpan LastRowTime = TimeSpan.FromSeconds(0.3);

    public static Command Create()
    {
        var seconds = Flags.Number("--seconds", "How long to run; 0 goes on until stopped.", 30, 0, 1e7);
        var command = new Command("demo", "Shows the whole job on a simulated amplifier, over LSL on this machine only.")
        {
            seconds, SettingFlag.Hop, SettingFlag.Output, SettingFlag.Urls, SettingFlag.Osc, SettingFlag.Backend,
            new SettingFlag("--scope", "Scope", "machine", "The demo always keeps to this machine.") { Hidden = true },
        };
        command.SetAction((parsed, _) => RunAsync(
            SettingFlag.Sources(parsed), parsed.GetValue(seconds) is > 0 and var given ? given : double.PositiveInfinity));
        return command;
    }

    private static async Task RunAsync(IConfiguration configuration, double seconds)
    {
        Terminal.Say("OnlineBci demo. The signal is simulated: 74 channels at 250 Hz, not a person's EEG.");
        var folder = Directory.CreateTempSubdirectory("onlinebci-demo-");
        try
        {
            var modelPath = Path.Combine(folder.FullName, "demo-model.json");
            Calibrate(configuration.Get<AppSettings>() ?? new(), modelPath);
            var sourceName = $"{SimulatedAmplifier.Name}-{Environment.ProcessId}";
            using var host = ServiceHost.Build(configuration, TimeProvider.System, settings =>
            {
                settings.Scope = LslScope.Machine;
                settings.Model = modelPath;
                settings.Stream = sourceName;
                settings.Markers = settings.Record = null;
                settings.Data = folder.FullName;
                settings.Protocol = settings.Protocol with { Mi = null, Rest = null };
                settings.Amplifiers = [];
            });
            await RunCommand.StartAsync(host);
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
        Terminal.Say(FitSummary.Of(model.HeldOut));
    }

    private static async Task PlayAndWatchAsync(IHost host, string sourceName, double seconds)
    {
        var services = host.Services;
        var lsl = services.GetRequiredService<ILslBackend>();
        var workflow = services.GetRequiredService<SessionGroup>().All[0];
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(
            services.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping);
        var person = new SimulatedAmplifier(new EegSimulator(seed: LiveSeed), LiveSeed);
        using var player = new StreamPlayer(lsl, sourceName, person.Signal(seconds));
        using var reader = new DemoReader(lsl, workflow.Session.Output, player.Markers, workflow.Session.Model!.Settings.WindowSeconds);
        var following = person.FollowAsync(lsl, $"uid={workflow.CueStream.Uid}", stop.Token);
        var watching = Task.Factory.StartNew(() => reader.Watch(stop.Token), TaskCreationOptions.LongRunning);
        await Task.Factory.StartNew(() => player.WaitForReader(stop.Token), TaskCreationOptions.LongRunning);
        await Task.Factory.StartNew(() => player.Play(speed: 1, stop.Token), TaskCreationOptions.LongRunning);
        stop.CancelAfter(LastRowTime);
        await Task.WhenAll(watching, following);

        // Before the amplifier goes, or the service would report its loss.
        await host.StopAsync();
    }
}
