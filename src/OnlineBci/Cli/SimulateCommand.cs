using System.CommandLine;
using OnlineBci.Core;
using OnlineBci.Core.Simulation;
using OnlineBci.Recordings.Files;
using OnlineBci.Sessions.Playback;

namespace OnlineBci.Cli;

/// <summary><c>simulate</c>: an amplifier for those who have none.</summary>
internal static class SimulateCommand
{
    // The rates that can be both simulated and decoded.
    private const double MinRate = 100;
    private const double MaxRate = 16_384;

    public static Command Create()
    {
        var channels =
            new Option<int>("--channels") { Description = "The channel count, 4 to 256.", HelpName = "N", DefaultValueFactory = _ => 74 };
        var rate = Flags.Number("--rate", "The sampling rate in Hz.", 250, MinRate, MaxRate);
        var seed = new Option<int>("--seed")
        {
            Description = "Decides the noise and the order of the trials. The person stays the same.",
            HelpName = "N",
        };
        var seconds = Flags.Number("--seconds", "How much signal to make; 0 goes on until stopped.", 0, 0, 1e7);
        var output =
            new Option<string>("--out") { Description = "Write a recording of --seconds instead of streaming.", HelpName = "F.xdf" };
        var follow = new Option<string>("--follow")
        {
            Description = "Imagine or rest on the cues of this stream, such as OnlineBci-Cues.",
            HelpName = "NAME",
        };
        var command = new Command("simulate", "Runs a simulated amplifier with the cues `mi` and `rest`.")
        {
            channels, rate, seed, seconds, output, follow,
        };
        var play = new PlayFlags(command);
        command.SetAction(parsed =>
        {
            var simulator = new EegSimulator(parsed.GetValue(channels), parsed.GetValue(rate), parsed.GetValue(seed));
            var length = parsed.GetValue(seconds) is > 0 and var given ? given : double.PositiveInfinity;
            var person = new SimulatedAmplifier(simulator, parsed.GetValue(seed));
            var signal = person.Signal(length);
            if (parsed.GetValue(output) is not { } path)
            {
                play.Play(parsed, SimulatedAmplifier.Name, signal, (lsl, stop) =>
                    parsed.GetValue(follow) is { } stream ? person.FollowAsync(lsl, stream, stop) : Task.CompletedTask);
            }
            else if (FileNames.IsOfRecording(path) && !path.EndsWith(".xdf", StringComparison.OrdinalIgnoreCase))
            {
                throw new InputException($"'{path}' is named for another format, but the file would be XDF. End its name with .xdf.");
            }
            else if (double.IsFinite(length))
            {
                using var stop = new StopSignal();
                var name = play.NameOr(parsed, SimulatedAmplifier.Name);
                Terminal.Say($"Wrote {signal.Save(path, name, TimeProvider.System, stop.Token)}. Its signal is simulated.");
            }
            else
            {
                throw new InputException("A recording needs an end. Give --seconds with --out, such as --seconds 240.");
            }
        });
        return command;
    }
}
