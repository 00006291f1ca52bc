using System.CommandLine;
using OnlineBci.Recordings.Export;

namespace OnlineBci.Cli;

/// <summary><c>convert</c>: a recording in another format.</summary>
internal static class ConvertCommand
{
    public static Command Create()
    {
        var file = Flags.File();
        var output = new Option<string>("--out")
        { Description = "The new file; its extension chooses the format.", HelpName = "F.xdf|F.edf|F.vhdr", Required = true };
        var decisions = new Option<string>("--decisions")
        { Description = "Also write a session's decisions, with its cues, as a BIDS events file.", HelpName = "F.tsv" };
        var command = new Command("convert", "Writes a recording's EEG and cues as XDF, EDF+ or BrainVision.") { file, output, decisions };
        var open = command.AddRecordingFlags();
        command.SetAction(parsed =>
        {
            var (recording, signal) = open(parsed, parsed.GetRequiredValue(file));
            RecordingFlags.Warn(recording, recording.TriggerWarnings);

            // Ending at once would leave the drafts behind.
            using var stop = new StopSignal();
            var conversion = Conversion.Write(
                recording, signal, parsed.GetRequiredValue(output), parsed.GetValue(decisions), TimeProvider.System, stop.Token);
            foreach (var loss in conversion.Losses)
            {
                Terminal.Remark($"warning: {loss}");
            }

            Terminal.Say($"Wrote {string.Join(", ", conversion.Files)}.");
        });
        return command;
    }
}
