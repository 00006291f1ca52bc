using System.Diagnostics.CodeAnalysis;
using System.Text.RegularExpressions;

namespace OnlineBci.Recordings.Files;

/// <summary>One person's recordings.</summary>
[Experimental("OBCI001")]
public sealed record SubjectFiles(string Name, IReadOnlyList<string> Files);

/// <summary>Finds runs and their sidecars where BIDS puts them: <c>sub-*/[ses-*/]eeg/*_eeg.*</c>.</summary>
[Experimental("OBCI001")]
public static partial class BidsFolders
{
    // From a run's folder up to the data set's: eeg, the session, the subject, the root.
    private const int Levels = 4;

    private static readonly EnumerationOptions AnyCase = new() { MatchCasing = MatchCasing.CaseInsensitive };

    /// <summary>
    /// The people in a folder: BIDS's subjects, or else one for a plain folder of recordings, or else one for each such folder inside it.
    /// </summary>
    public static SubjectFiles[] SubjectsIn(string folder)
    {
        SubjectFiles Plain(string one) => new(new DirectoryInfo(one).Name, FileNames.RecordingsIn(one));
        if (RunsIn(folder) is [_, ..] runs)
        {
            return [.. runs.GroupBy(run => Path.GetFileName(run).Split('_')[0], (name, files) => new SubjectFiles(name, [.. files]))];
        }

        SubjectFiles[] inside = [.. Folders(folder, "*").Select(Plain).Where(subject => subject.Files.Count > 0)];
        return Plain(folder) is var own && own.Files.Any(FileNames.IsOfRecording) ? [own] : inside is [] && own.Files.Count > 0
            ? [own] : inside;
    }

    /// <summary>The runs of a data set, subject, session or <c>eeg</c> folder, in order of name. Derivatives do not count.</summary>
    internal static string[] RunsIn(string folder) =>
    [
        .. Directory.GetFiles(folder, "sub-*_eeg.*", AnyCase)
            .Where(file => FileNames.IsReadable(file) && !LaterPart().IsMatch(Path.GetFileName(file))).Order(StringComparer.Ordinal),
        .. Folders(folder, "sub-*").Concat(Folders(folder, "ses-*")).Concat(Folders(folder, "eeg"))
            .Where(inner => Depth(inner) > Depth(folder)).SelectMany(RunsIn),
    ];

    /// <summary>
    /// The sidecar with some suffix, such as <c>events.tsv</c>, that applies to a run: the nearest one whose entities the run all has.
    /// </summary>
    internal static string? SidecarOf(string run, string suffix)
    {
        var entities = Path.GetFileName(run).Split('_')[..^1].ToHashSet(StringComparer.OrdinalIgnoreCase);
        var folder = entities.Any(entity => entity.StartsWith("sub-", StringComparison.OrdinalIgnoreCase))
            ? Path.GetDirectoryName(Path.GetFullPath(run))
            : null;
        for (var level = 0; level < Levels && folder is not null; level++)
        {
            var found = Directory.GetFiles(folder, $"*{suffix}", AnyCase)
                .Where(file => Path.GetFileName(file).Split('_') is var parts
                    && parts[^1].Length == suffix.Length && entities.IsSupersetOf(parts[..^1]))
                .MaxBy(file => file.Length);
            if (found is not null || Depth(folder) == 0)
            {
                return found;
            }

            folder = Path.GetDirectoryName(folder);
        }

        return null;
    }

    private static IEnumerable<string> Folders(string folder, string pattern) =>
        Directory.GetDirectories(folder, pattern, AnyCase).Order(StringComparer.Ordinal);

    // A folder holds only deeper kinds, so no link can lead round in a circle.
    private static int Depth(string folder) => new DirectoryInfo(folder).Name.ToUpperInvariant() switch
    {
        "EEG" when new DirectoryInfo(folder).Parent is { } parent && Depth(parent.FullName) > 0 => 3,
        ['S', 'E', 'S', '-', ..] => 2,
        ['S', 'U', 'B', '-', ..] => 1,
        _ => 0,
    };

    // The first part of a split file leads to the others.
    [GeneratedRegex("_split-(?!0*1_)", RegexOptions.IgnoreCase)]
    private static partial Regex LaterPart();
}
