using System.Globalization;
using OnlineBci.Recordings.Files;

namespace OnlineBci.Sessions.Workflow;

/// <summary>Where the operator's recordings, models and reports live. A request can name a file in it, and nothing else.</summary>
[Experimental("OBCI001")]
public sealed class DataFolder(string folder, TimeProvider time)
{
    // Leaves room for the folder within the 260 letters that Windows allows a path.
    private const int LongestName = 40;

    private static readonly EnumerationOptions Readable = new() { AttributesToSkip = 0 };

    private readonly string _folder = Path.GetFullPath(string.IsNullOrWhiteSpace(folder) ? "." : folder);

    // Two amplifiers may ask for a name in the same second, before either has made its file. Windows and macOS ignore case.
    private readonly HashSet<string> _given = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>The kind of run that a file is named for, if any.</summary>
    public static RunKind? KindOf(string path) => Enum.GetValues<RunKind>().Cast<RunKind?>().FirstOrDefault(kind =>
        path.EndsWith($"-{kind}.xdf", StringComparison.OrdinalIgnoreCase)
        || (path.EndsWith("_eeg.xdf", StringComparison.OrdinalIgnoreCase)
            && Path.GetFileName(path).Contains($"_task-{kind}_", StringComparison.OrdinalIgnoreCase)));

    /// <summary>The path of a file, if it is there. It is looked up in the listing, so no spelling and no link can lead outside.</summary>
    public string? Find(string? name, string extension) => Files(extension).FirstOrDefault(file => file.Name == name)?.FullName;

    /// <summary>The recordings of every format that is read, newest first.</summary>
    public IEnumerable<FileInfo> Recordings() => Files("").Where(file => FileNames.IsReadable(file.Name));

    /// <summary>The models, newest first. In a participant's folder, other JSON files are sidecars of BIDS.</summary>
    public IEnumerable<FileInfo> Models() => Files(".json").Where(file =>
        file.DirectoryName == Path.TrimEndingDirectorySeparator(_folder)
        || file.Name.EndsWith(Participant.ModelEnding, StringComparison.OrdinalIgnoreCase));

    /// <summary>The participants, in order of code.</summary>
    public IEnumerable<Participant> Participants() => FoldersIn(new(_folder), $"{Participant.Prefix}*")
        .Select(found => found.Name[Participant.Prefix.Length..]).Where(Participant.IsCode).Order(StringComparer.OrdinalIgnoreCase)
        .Select(code => new Participant(_folder, code, time));

    /// <summary>The participant with a code, in any letter case, if there is one.</summary>
    /// <exception cref="InputException">It is no code.</exception>
    public Participant? FindParticipant(string? id)
    {
        var code = Participant.CodeIn(id);
        return Participants().Where(one => one.Id.Equals(code, StringComparison.OrdinalIgnoreCase)).MaxBy(one => one.Id == code);
    }

    internal static string NameOf(RunKind kind) => kind.ToString().ToLowerInvariant();

    /// <summary>Text as a safe part of a file's name.</summary>
    internal static string SafeName(string text) =>
        string.Concat(text.Take(LongestName).Select(c => char.IsAsciiLetterOrDigit(c) || c == '-' ? c : '_'));

    internal static IEnumerable<FileInfo> FilesIn(DirectoryInfo folder) =>
        folder.Exists ? folder.EnumerateFiles("*", Readable).Where(file => file.LinkTarget is null) : [];

    internal static IEnumerable<DirectoryInfo> FoldersIn(DirectoryInfo folder, string pattern) =>
        folder.Exists ? folder.EnumerateDirectories(pattern, Readable).Where(inner => inner.LinkTarget is null) : [];

    internal static void Make(string path)
    {
        try
        {
            Directory.CreateDirectory(path);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"The data folder cannot be made: {e.Message} Start the service with --data and a folder that it may write to.", e);
        }
    }

    /// <summary>The participant with a code, who gets a folder if they are new.</summary>
    internal Participant AddParticipant(string? id)
    {
        Make((FindParticipant(id) ?? new(_folder, Participant.CodeIn(id), time)).Folder);
        return FindParticipant(id) ?? throw new InputException(
            $"'{Participant.Prefix}{Participant.CodeIn(id)}' in the data folder is a link. Put the folder itself there.");
    }

    /// <summary>The files of a participant's present session, or else those that lie in the data folder itself.</summary>
    internal IEnumerable<FileInfo> SessionFiles(Participant? owner) => owner?.Files(owner.PresentSession) ?? FilesIn(new(_folder));

    /// <summary>The path for a new run, or without a kind for a new model. Without an owner it is named by the time.</summary>
    /// <param name="kind">The kind of run.</param>
    /// <param name="amplifier">A safe name where there are several amplifiers, and else empty.</param>
    /// <param name="owner">The participant.</param>
    internal string NewPath(RunKind? kind, string amplifier, Participant? owner)
    {
        Make(_folder);
        var now = time.GetLocalNow().ToString("yyyy-MM-dd_HH-mm-ss", CultureInfo.InvariantCulture);
        var ending = (amplifier is "" ? "" : $"{amplifier}-") + (kind is null ? "model.json" : $"{NameOf(kind.Value)}.xdf");
        var paths = owner?.NewPaths(kind, amplifier)
            ?? Enumerable.Range(1, int.MaxValue).Select(n => Path.Combine(_folder, $"{now}{(n > 1 ? $"_{n}" : "")}-{ending}"));
        lock (_given)
        {
            return paths.First(path => !Path.Exists(path) && _given.Add(path));
        }
    }

    private IEnumerable<FileInfo> Files(string extension) => FilesIn(new(_folder)).Concat(Participants().SelectMany(one => one.Files()))
        .Where(file => file.Name.EndsWith(extension, StringComparison.OrdinalIgnoreCase)).OrderByDescending(file => file.LastWriteTimeUtc);
}
