using System.CommandLine;
using OnlineBci.Core.Signals;
using OnlineBci.Playback;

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
            var cues = new Queue<Cue>();
            var blocks = Looping.Rounds(signal.Read(), signal.Layout.Rate, recording.Cues, cues, parsed.GetValue(loop));
            play.Play(parsed, signal.Name, signal.Layout, blocks, cues);
        });
        return command;
    }
}
