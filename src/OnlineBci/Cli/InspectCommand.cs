using System.CommandLine;
using System.Text.Json.Nodes;
using OnlineBci.Core.Signals;
using OnlineBci.Recordings;
using OnlineBci.Recordings.Files;
using static OnlineBci.Api.JsonNumbers;

namespace OnlineBci.Cli;

/// <summary><c>inspect</c>: what is in a file.</summary>
internal static class InspectCommand
{
    public static Command Create()
    {
        var file = Flags.File();
        var json = Flags.Json();
        var command = new Command("inspect", "Lists the signals, channels and cues of a recording.") { file, json };
        var options = command.AddReadingFlags();
        command.SetAction(parsed =>
        {
            var path = parsed.GetRequiredValue(file);
            var runs = Directory.Exists(path) ? BidsFolders.SubjectsIn(path).SelectMany(subject => subject.Files) : [];
            Recording[] recordings = [.. runs.DefaultIfEmpty(path).Select(run => Recording.Open(run, options(parsed)))];
            SignalSummary[] signals =
                [.. recordings.SelectMany(recording => recording.Signals).Select(signal => new SignalSummary(signal))];
            var markers = Count(recordings.SelectMany(recording => recording.Markers));
            var triggers = Count(signals.SelectMany(signal => signal.Triggers));
            string[] warnings =
                [.. recordings.SelectMany(recording => recording.Warnings), .. signals.SelectMany(signal => signal.Warnings)];
            if (parsed.GetValue(json))
            {
                Console.WriteLine(new JsonObject
                {
                    ["streams"] = new JsonArray([.. signals.Select(Describe)]),
                    ["markers"] = Describe(markers),
                    ["triggers"] = Describe(triggers),
                    ["warnings"] = new JsonArray([.. warnings.Select(warning => JsonValue.Create(warning))]),
                });
                return;
            }

            Array.ForEach(signals, Show);
            Show("Marker", markers);
            Show("Trigger code", triggers);
            if (markers.Length + triggers.Length == 0)
            {
                Terminal.Say("No cues.");
            }

            Array.ForEach(warnings, warning => Terminal.Remark($"warning: {warning}"));
        });
        return command;
    }

    private static KeyValuePair<string, int>[] Count(IEnumerable<Cue> cues) =>
        [.. cues.CountBy(cue => cue.Label).OrderBy(pair => pair.Key, StringComparer.Ordinal)];

    private static JsonObject Describe(KeyValuePair<string, int>[] counts) =>
        new(counts.Select(pair => KeyValuePair.Create(pair.Key, (JsonNode?)pair.Value)));

    private static JsonObject Describe(SignalSummary summary) => new()
    {
        ["name"] = summary.Signal.Name,
        ["type"] = summary.Signal.Type,
        ["rate"] = Finite(summary.Signal.Layout.Rate),
        ["samples"] = summary.Samples,
        ["seconds"] = Finite(summary.Seconds),
        ["gaps"] = summary.Gaps,
        ["channels"] = new JsonArray([.. summary.Channels.Select(channel => new JsonObject
        {
            ["label"] = channel.Label,
            ["kind"] = channel.Kind,
            ["unit"] = channel.Unit,
            ["mean"] = channel.Mean,
            ["std"] = channel.Deviation,
        })]),
    };

    private static void Show(SignalSummary summary)
    {
        Terminal.Say($"{summary.Signal}: {summary.Samples} samples, {summary.Seconds:0.###} s, gaps: {summary.Gaps}");
        Terminal.Table(
            ["Channel", "Kind", "Unit", "Mean", "Std"],
            summary.Channels.Select(c => new[] { c.Label, c.Kind, c.Unit, $"{c.Mean:G6}", $"{c.Deviation:G6}" }));
    }

    private static void Show(string heading, KeyValuePair<string, int>[] counts)
    {
        // A table is laid out in memory as a whole, and nobody reads one of thousands of rows.
        const int MostRows = 500;
        if (counts.Length > 0)
        {
            Terminal.Table([heading, "Count"], counts.Take(MostRows).Select(pair => new[] { pair.Key, $"{pair.Value}" }));
        }

        if (counts.Length > MostRows)
        {
            Terminal.Say($"And {counts.Length - MostRows} more; --json lists them all.");
        }
    }
}
