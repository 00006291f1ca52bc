using System.CommandLine;
using System.Globalization;
using OnlineBci.Core;
using OnlineBci.Core.Detection;
using OnlineBci.Core.Paradigms;
using OnlineBci.Recordings;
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
        var model = new Option<string>("--model") { Description = "A model from `calibrate`.", HelpName = "F.json", Required = true };
        var output = new Option<string>("--out") { Description = "Where to write; by default standard output.", HelpName = "F.csv" };
        var adapt = new Option<bool>("--adapt") { Description = "Adapt the model after each trial of --mi and --rest." };
        var save = new Option<string>("--save-model")
        { Description = "Where to write the adapted model.", HelpName = "F.json" };
        var command = new Command("decode", "Writes the service's decisions for a recording as CSV.") { file, model, output, adapt, save };
        var cues = command.AddCues(required: false);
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

            var savePath = parsed.GetValue(save);
            if (savePath is not null)
            {
                AtomicFile.Check(savePath, path);
            }

            var fitted = ModelFile.Load(modelPath);
            var (recording, signal) = open(parsed, path);
            var paradigm = parsed.GetValue(adapt) ? cues(parsed, []) : null;
            Adaptation? adaptation = null;
            var decisions =
                RecordingDecoder.DecodeAdapting(recording, signal, fitted, paradigm, next => adaptation = next, new WarningLog());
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

            Conclude(adaptation, paradigm, recording, savePath);
        });
        return command;
    }

    private static void Conclude(Adaptation? adaptation, Paradigm? paradigm, Recording recording, string? savePath)
    {
        if (paradigm is not null && Enum.GetValues<MentalState>().Any(state => paradigm.CountEpochs(recording.Cues, state, 0) is null))
        {
            Terminal.Remark(
                "warning: Adapting needs trials of both states, and not every cue of --mi and --rest occurs. "
                + (recording.Cues.Count == 0 ? "The recording has no cues." : $"Choose from these: {Paradigm.Describe(recording.Cues)}."));
        }

        if (savePath is not null)
        {
            ModelFile.Save(
                savePath,
                adaptation?.Model
                    ?? throw new InputException("The model has learnt from no trial, so none is saved. Give --adapt, and its cues."));
            Terminal.Remark($"Wrote {savePath}, adapted to {adaptation.Trials} trials.");
        }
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
