using System.CommandLine;
using OnlineBci.Sessions.Playback;

namespace OnlineBci.Cli;

/// <summary><c>replay</c>: a recording as live streams.</summary>
internal static class ReplayCommand
{
    public static Command Create()
    {
        var file = Flags.File();
        var loop = new Option<bool>("--loop") { Description = "Start again at the end, until stopped." };
        var command = new Command("replay", "Plays a recording as EEG and marker streams.") { file, loop };
        var play = new PlayFlags(command);
        var open = command.AddRecordingFlags();
        command.SetAction(parsed =>
        {
            var (recording, signal) = open(parsed, parsed.GetRequiredValue(file));
            play.Play(parsed, signal.Name, CuedSignal.Of(recording, signal, parsed.GetValue(loop)));
        });
        return command;
    }
}
