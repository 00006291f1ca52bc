using System.CommandLine;
using OnlineBci.Core;
using OnlineBci.Core.Signals;
using OnlineBci.Recordings;

namespace OnlineBci.Cli;

/// <summary>A recording, with the signal in it that a command works on.</summary>
internal sealed record OpenedRecording(Recording Recording, RecordedSignal Signal)
{
    public EegRun AsBaseline() => new(Recording.Path, Signal.Layout, Signal.Read, []);

    public EegRun AsRun()
    {
        RecordingFlags.Warn(Recording, Recording.TriggerWarnings);
        return new(Recording.Path, Signal.Layout, Signal.Read, Recording.Cues);
    }
}

/// <summary>Opens a file as the flags say. Those about cues do not apply to one whose cues are not wanted.</summary>
internal delegate OpenedRecording OpenRecording(ParseResult parsed, string path, bool withCues = true);

/// <summary>The flags of every command that reads recordings.</summary>
internal static class RecordingFlags
{
    /// <summary>Adds the flags that supply what a file does not say, and returns their reader.</summary>
    public static Func<ParseResult, RecordingOptions> AddReadingFlags(this Command command)
    {
        var rate = Flags.Number("--rate", "The sampling rate in Hz of a text file that has no time column.", 0, 0, 1e7);
        var events = new Option<string>("--events") { Description = "A BIDS events file with the cues.", HelpName = "F.tsv" };
        rate.DefaultValueFactory = null;
        command.Add(rate);
        command.Add(events);
        return parsed => new() { Rate = parsed.GetValue(rate) is > 0 and var hertz ? hertz : null, Events = parsed.GetValue(events) };
    }

    /// <summary>Adds those and the choice of a signal, and returns the way to open a file as they say.</summary>
    public static OpenRecording AddRecordingFlags(this Command command)
    {
        var stream = new Option<string>("--stream") { Description = "The signal to use, where a file has several.", HelpName = "NAME" };
        command.Add(stream);
        var readOptions = command.AddReadingFlags();
        string? first = null;
        return (parsed, path, withCues) =>
        {
            var options = withCues ? readOptions(parsed) : readOptions(parsed) with { Events = null };
            if (options.Events is not null && (first ??= path) != path)
            {
                throw new InputException(
                    "--events holds the cues of one recording, and several are given. Leave it out, and put each recording's "
                    + "events beside it: NAME_events.tsv for NAME_eeg.edf.");
            }

            var recording = Recording.Open(path, options);
            Warn(recording, recording.Warnings);
            return new(recording, recording.Eeg(parsed.GetValue(stream)));
        };
    }

    public static void Warn(Recording recording, IEnumerable<string> warnings)
    {
        foreach (var warning in warnings)
        {
            Terminal.Remark($"warning: '{recording.Path}': {warning}");
        }
    }
}
