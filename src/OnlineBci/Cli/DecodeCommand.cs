using System.CommandLine;
using System.Globalization;
using OnlineBci.Core.Detection;
using OnlineBci.Recordings.Files;
using OnlineBci.Sessions.Pipeline;
using OnlineBci.Sessions.Sources;

namespace OnlineBci.Cli;

/// <summary><c>decode</c>: the service's decisions for a file, as CSV.</summary>
internal static class DecodeCommand
{
    public static Command Create()
    {
        var file = Flags.File();
        var model = new Option<string>("--model") { Description = "A model from `calibrate`.", HelpName = "M", Required = true };
        var output = new Option<string>("--out") { Description = "Where to write; by default standard output.", HelpName = "F.csv" };
        var command = new Command("decode", "Writes the service's decisions for a recording as CSV.") { file, model, output };
        var open = command.AddRecordingFlags();
        command.SetAction(parsed =>
        {
            var path = parsed.GetRequiredValue(file);
            var modelPath = parsed.GetRequiredValue(model);
            var target = parsed.GetValue(output);
            if (target is not null)
            {
                AtomicFile.Check(target, path, modelPath);
            }

            var fitted = ModelFile.Load(modelPath);
            var (recording, signal) = open(parsed, path);
            var decisions = RecordingDecoder.Decode(recording, signal, fitted, new WarningLog());
            if (target is null)
            {
                using var standardOutput = new StreamWriter(Console.OpenStandardOutput()) { NewLine = "\n" };
                Write(decisions, standardOutput);
            }
            else
            {
                // Ending at once would leave the draft behind.
                using var stop = new StopSignal();
                AtomicFile.WriteText(target, writer => Write(decisions, writer, stop.Token));
            }
        });
        return command;
    }

    private static void Write(IEnumerable<Decision> decisions, TextWriter writer, CancellationToken stop = default)
    {
        writer.WriteLine($"time,{string.Join(',', DecisionColumns.Names)}");
        var rows = 0L;
        foreach (var decision in decisions)
        {
            stop.ThrowIfCancellationRequested();
            writer.Write(decision.Time.ToString("0.0#####", CultureInfo.InvariantCulture));
            foreach (var value in DecisionColumns.Of(decision))
            {
                writer.Write(',');
                writer.Write(value.ToString(CultureInfo.InvariantCulture));
            }

            writer.WriteLine();
            rows++;
        }

        if (rows == 0)
        {
            Terminal.Remark("warning: The recording is shorter than one window, so there is no decision.");
        }
    }
}
