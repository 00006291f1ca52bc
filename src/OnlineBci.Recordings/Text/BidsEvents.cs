using OnlineBci.Core;
using OnlineBci.Core.Signals;
using OnlineBci.Recordings.Files;

namespace OnlineBci.Recordings.Text;

/// <summary>Takes a recording's cues from a BIDS events file.</summary>
internal static class BidsEvents
{
    private const int MostLinesNamed = 20;

    /// <summary>The recording with the cues of the file <paramref name="given"/>, or else of one that lies beside or above it.</summary>
    public static Recording Apply(Recording recording, string? given)
    {
        if ((given ?? Beside(recording.Path)) is not { } path)
        {
            return recording;
        }

        var warnings = recording.Warnings.ToList();
        var cues = Read(path, Origin(recording), warnings);
        if (cues.Count == 0)
        {
            warnings.Add($"'{Path.GetFileName(path)}' lists no event, so it is ignored.");
            return recording.With(recording.Markers, warnings, readsTriggers: true);
        }

        // What was marked bad stays so, whoever lists the trials.
        var bad = recording.Markers.Where(cue => cue.MarksBadSpan()).ToList();
        if (recording.Markers.Count - bad.Count is > 0 and var replaced)
        {
            warnings.Add($"The {cues.Count} cues of '{Path.GetFileName(path)}' replace the {replaced} in the recording.");
        }

        return recording.With(cues.Concat(bad.Except(cues)), warnings, readsTriggers: false);
    }

    private static string? Beside(string path)
    {
        var stem = Path.GetFileNameWithoutExtension(GzipFiles.Unwrap(path));
        var run = stem.EndsWith("_eeg", StringComparison.OrdinalIgnoreCase) ? stem[..^4] : stem;
        string[] names = [$"{run}_events.tsv", $"{stem}_events.tsv", "events.tsv"];
        return names.Select(name => Path.Combine(Path.GetDirectoryName(path) ?? "", name)).FirstOrDefault(File.Exists)
            ?? BidsFolders.SidecarOf(path, "events.tsv");
    }

    // Onsets count from the EEG's first sample, which in an XDF file is not at 0.
    private static double Origin(Recording recording) => recording.Signals
        .OrderByDescending(signal => signal.Type.Equals("EEG", StringComparison.OrdinalIgnoreCase))
        .ThenByDescending(signal => signal.Layout.Channels.Any(channel => ScalpPosition.Of(channel.Label) is not null))
        .SelectMany(signal => signal.Read())
        .Where(block => !block.Times.IsEmpty)
        .Select(block => block.Times.Span[0])
        .FirstOrDefault();

    private static List<Cue> Read(string path, double origin, List<string> warnings)
    {
        using var head = TextLines.Open(path);
        var shape = TableShape.WithColumn(head, "onset") ?? throw new InputException(
            $"'{path}' has no column 'onset'. An events file needs a header with 'onset' in seconds, 'duration' and 'trial_type'.");
        int Find(string name) =>
            Array.FindIndex(shape.Header, cell => cell.Replace(' ', '_').Equals(name, StringComparison.OrdinalIgnoreCase));

        var onset = Find("onset");
        var duration = Find("duration");
        var type = Find("trial_type");
        var value = Find("value");
        if (type < 0 && value < 0)
        {
            throw new InputException($"'{path}' has no column 'trial_type' or 'value'. Give one of these names to the column of the cues.");
        }

        using var table = new Table(TextLines.Open(path), shape);
        var cues = new List<Cue>();
        var skipped = new List<long>();
        while (table.MoveNext())
        {
            table.CheckWidth(1 + Math.Max(onset, type < 0 ? value : type));
            var start = table.Number(onset);
            var length = table.Number(duration);
            var label = Cell.IsMissing(table.Row[type]) ? value : type;
            if (length < 0)
            {
                throw table.Fault(duration, "is negative. Write the seconds that the event lasts, or n/a");
            }

            if (double.IsNaN(start) || Cell.IsMissing(table.Row[label]))
            {
                skipped.Add(table.Line);
                continue;
            }

            var code = label == value || Cell.IsMissing(table.Row[value]) ? null : Cell.Label(table.Row[value]);
            cues.Add(new(origin + start, table.Label(label), double.IsNaN(length) ? 0 : length)
            {
                Source = new(Path.GetFileName(path), table.Line, code),
            });
            if (cues.Count > Table.MaxCues)
            {
                throw table.Fault($"there are more than {Table.MaxCues} events. Keep only those that are cues");
            }
        }

        table.Finish(warnings);
        if (skipped.Count > 0)
        {
            warnings.Add($"{skipped.Count} row(s) of '{Path.GetFileName(path)}' have no onset or no label, and are left out: "
                + string.Join(", ", skipped.Take(MostLinesNamed).Select(line => $"line {line}"))
                + $"{(skipped.Count > MostLinesNamed ? " and more" : "")}. Fill them in if they are trials.");
        }

        return cues;
    }
}
