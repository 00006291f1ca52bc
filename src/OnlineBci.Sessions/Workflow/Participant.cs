using System.Globalization;
using System.Text.RegularExpressions;

namespace OnlineBci.Sessions.Workflow;

/// <summary>One person's folder, <c>sub-CODE</c>, with a folder <c>ses-N</c> for each of their sessions.</summary>
[Experimental("OBCI001")]
public sealed partial class Participant
{
    internal const string Prefix = "sub-";
    internal const string ModelEnding = "_model.json";

    private const int LongestCode = 32;

    // Longer than any break, and shorter than a night.
    private static readonly TimeSpan SessionGap = TimeSpan.FromHours(6);

    private readonly TimeProvider _time;

    internal Participant(string dataFolder, string code, TimeProvider time)
    {
        Id = code;
        Folder = Path.Combine(dataFolder, Prefix + code);
        _time = time;
    }

    /// <summary>The code that stands for the person.</summary>
    public string Id { get; }

    /// <summary>The numbers of the sessions so far, rising.</summary>
    public int[] Sessions => [.. SessionFolders().Select(session => session.Number)];

    /// <summary>The session that the next file goes to: the last one, unless it has been left alone for hours.</summary>
    public int PresentSession => SessionFolders() is not [.., var last] ? 1
        : FilesIn(last.Folder).Max(file => (DateTime?)file.LastWriteTimeUtc) < _time.GetUtcNow() - SessionGap ? last.Number + 1
        : last.Number;

    /// <summary>The name of the newest model, if there is one.</summary>
    public string? LastModel => Sessions.SelectMany(Models).LastOrDefault()?.Name;

    internal string Folder { get; }

    /// <summary>The code of the participant whom a file is named for, if any.</summary>
    public static string? OwnerOf(string path) => NamedFile().Match(Path.GetFileName(path)) is { Success: true } match
        ? match.Groups["code"].Value
        : null;

    /// <summary>Whether a file is named for this participant, or for nobody.</summary>
    public bool MayOwn(string path) => OwnerOf(path) is not { } owner || owner.Equals(Id, StringComparison.OrdinalIgnoreCase);

    /// <summary>Makes the next file begin a session, unless it would anyway.</summary>
    public void StartSession()
    {
        if (PresentSession is var present && Files(present).Any())
        {
            DataFolder.Make(SessionFolder(present + 1));
        }
    }

    internal static bool IsCode(string text) => text.Length is > 0 and <= LongestCode && text.All(char.IsAsciiLetterOrDigit);

    /// <summary>The code in what a user typed, which may start with <c>sub-</c>. Nothing else ever becomes part of a path.</summary>
    internal static string CodeIn(string? typed)
    {
        var text = typed?.Trim() ?? "";
        var code = text.StartsWith(Prefix, StringComparison.OrdinalIgnoreCase) ? text[Prefix.Length..] : text;
        return IsCode(code) ? code : throw new InputException(
            $"A participant's id is a code of 1 to {LongestCode} letters (A to Z) and digits, such as P01. Never give a person's name.");
    }

    internal IEnumerable<FileInfo> Files() => SessionFolders().SelectMany(session => FilesIn(session.Folder));

    internal IEnumerable<FileInfo> Files(int session) => FilesIn(new(SessionFolder(session)));

    /// <summary>A session's models, oldest first. Their run numbers tell, since a copy changes the files' times.</summary>
    internal IEnumerable<FileInfo> Models(int session) =>
        Files(session).Where(file => file.Name.EndsWith(ModelEnding, StringComparison.OrdinalIgnoreCase)).OrderBy(RunOf);

    /// <summary>The paths that a new run may take, or without a kind a new model, by rising run number.</summary>
    internal IEnumerable<string> NewPaths(RunKind? kind, string amplifier)
    {
        var session = SessionFolder(PresentSession);
        var folder = kind is null ? session : Path.Combine(session, "eeg");
        var task = kind is null ? "" : $"_task-{DataFolder.NameOf(kind.Value)}";
        var acquisition = string.Concat(amplifier.Where(char.IsAsciiLetterOrDigit)) is { Length: > 0 } label ? $"_acq-{label}" : "";
        var start = $"{Prefix}{Id}_{Path.GetFileName(session)}{task}{acquisition}_run-";
        DataFolder.Make(folder);

        // A number that a deleted file left free would put the new run before older ones.
        var taken = FilesIn(new(session)).Where(file => file.Name.StartsWith(start, StringComparison.OrdinalIgnoreCase)).Select(RunOf);
        return Enumerable.Range(taken.DefaultIfEmpty().Max() + 1, short.MaxValue)
            .Select(run => Path.Combine(folder, $"{start}{run}{(kind is null ? ModelEnding : "_eeg.xdf")}"));
    }

    internal static int RunOf(FileInfo file) =>
        RunEntity().Match(file.Name) is { Success: true } match ? int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture) : 0;

    private static IEnumerable<FileInfo> FilesIn(DirectoryInfo session) =>
        DataFolder.FoldersIn(session, "*").Prepend(session).SelectMany(DataFolder.FilesIn);

    [GeneratedRegex("^sub-(?<code>[A-Za-z0-9]+)_")]
    private static partial Regex NamedFile();

    [GeneratedRegex("_run-([0-9]{1,6})_")]
    private static partial Regex RunEntity();

    [GeneratedRegex("^ses-([0-9]{1,6})$")]
    private static partial Regex SessionName();

    // A data set from elsewhere may spell its numbers with leading zeros.
    private string SessionFolder(int number) =>
        SessionFolders().FirstOrDefault(session => session.Number == number).Folder?.FullName ?? Path.Combine(Folder, $"ses-{number}");

    private (int Number, DirectoryInfo Folder)[] SessionFolders() =>
    [
        .. from folder in DataFolder.FoldersIn(new(Folder), "ses-*")
           let match = SessionName().Match(folder.Name)
           where match.Success
           let number = int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture)
           orderby number
           select (number, folder),
    ];
}
