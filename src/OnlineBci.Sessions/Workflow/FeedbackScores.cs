using OnlineBci.Recordings.Files;

namespace OnlineBci.Sessions.Workflow;

/// <summary>How many of a feedback run's trials were hits.</summary>
[Experimental("OBCI001")]
public sealed record RunScore(string Name, int Hits, int Trials);

/// <summary>The outcome of each trial of a feedback run, kept as a BIDS <c>_beh.tsv</c> table with its recording.</summary>
internal sealed class FeedbackScores(string recording)
{
    private const string Hit = "hit", Miss = "miss";

    // Far more than the table of any run. A larger file is not ours.
    private const int MaxBytes = 1 << 20;

    private readonly List<string> _rows = [];

    /// <summary>The scores of the feedback runs among some files, oldest first.</summary>
    public static RunScore[] Of(IEnumerable<FileInfo> files) =>
    [
        .. files.Where(file => DataFolder.KindOf(file.Name) == RunKind.Feedback)
            .OrderBy(Participant.RunOf).ThenBy(file => file.Name, StringComparer.Ordinal).Select(Read).OfType<RunScore>(),
    ];

    /// <summary>Saves the table with one more trial, so that a closed tab loses none.</summary>
    public void Add(string target, bool isHit)
    {
        _rows.Add($"{_rows.Count + 1}\t{target}\t{(isHit ? Hit : Miss)}");
        var path = TableOf(recording);
        DataFolder.Make(Path.GetDirectoryName(path)!);
        AtomicFile.WriteText(path, writer => writer.Write($"trial\ttrial_type\toutcome\n{string.Join('\n', _rows)}\n"));
    }

    private static string TableOf(string recording) => recording.EndsWith("_eeg.xdf", StringComparison.OrdinalIgnoreCase)
        ? Path.GetFullPath(Path.Combine(recording, "..", "..", "beh", $"{Path.GetFileName(recording)[..^"_eeg.xdf".Length]}_beh.tsv"))
        : $"{Path.ChangeExtension(recording, null)}_beh.tsv";

    private static RunScore? Read(FileInfo recording)
    {
        try
        {
            // A spreadsheet may have saved it again, with another separator or with quotes.
            var cells = new FileInfo(TableOf(recording.FullName)) is { Exists: true, Length: <= MaxBytes, LinkTarget: null } table
                ? File.ReadAllText(table.FullName).Split(['\t', ',', ';', ' ', '"', '\r', '\n'])
                : [];
            int Count(string outcome) => cells.Count(cell => cell.Equals(outcome, StringComparison.OrdinalIgnoreCase));
            return Count(Hit) + Count(Miss) is > 0 and var trials ? new(recording.Name, Count(Hit), trials) : null;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            // Another program holds the table; the next look finds it.
            return null;
        }
    }
}
