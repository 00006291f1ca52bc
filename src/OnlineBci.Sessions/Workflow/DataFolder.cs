using System.Globalization;
using OnlineBci.Recordings.Files;

namespace OnlineBci.Sessions.Workflow;

/// <summary>Where the operator's recordings, models and reports live. A request can name a file in it, and nothing else.</summary>
[Experimental("OBCI001")]
public sealed class DataFolder(string folder, TimeProvider time)
{
    // Leaves room for the folder within the 260 letters that Windows allows a path.
    private const int LongestName = 40;

    private readonly string _folder = Path.GetFullPath(string.IsNullOrWhiteSpace(folder) ? "." : folder);

    // Two amplifiers may ask for a name in the same second, before either has made its file. Windows and macOS ignore case.
    private readonly HashSet<string> _given = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>The kind of run that a file is named for, if any.</summary>
    public static RunKind? KindOf(string path) => Enum.GetValues<RunKind>()
        .Where(kind => path.EndsWith($"-{EndingOf(kind)}", StringComparison.OrdinalIgnoreCase)).Cast<RunKind?>().FirstOrDefault();

    /// <summary>The path of a file, if it is there. It is looked up in the listing, so no spelling and no link can lead outside.</summary>
    public string? Find(string? name, string extension) => Files(extension).FirstOrDefault(file => file.Name == name)?.FullName;

    /// <summary>The recordings of every format that is read, newest first.</summary>
    public IEnumerable<FileInfo> Recordings() => Files("").Where(file => FileNames.IsReadable(file.Name));

    /// <summary>The files with an extension, newest first.</summary>
    public IEnumerable<FileInfo> Files(string extension) => !Directory.Exists(_folder) ? [] : new DirectoryInfo(_folder)
        .EnumerateFiles($"*{extension}").Where(file => file.LinkTarget is null).OrderByDescending(file => file.LastWriteTimeUtc);

    internal static string EndingOf(RunKind kind) => $"{kind.ToString().ToLowerInvariant()}.xdf";

    /// <summary>Text as a safe part of a file's name.</summary>
    internal static string SafeName(string text) =>
        string.Concat(text.Take(LongestName).Select(c => char.IsAsciiLetterOrDigit(c) || c == '-' ? c : '_'));

    /// <summary>The path for a new file, named by the time and <paramref name="ending"/>.</summary>
    internal string NewPath(string ending)
    {
        try
        {
            Directory.CreateDirectory(_folder);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"The data folder cannot be made: {e.Message} Start the service with --data and a folder that it may write to.", e);
        }

        var now = time.GetLocalNow().ToString("yyyy-MM-dd_HH-mm-ss", CultureInfo.InvariantCulture);
        lock (_given)
        {
            return Enumerable.Range(1, int.MaxValue).Select(n => Path.Combine(_folder, $"{now}{(n > 1 ? $"_{n}" : "")}-{ending}"))
                .First(path => !Path.Exists(path) && _given.Add(path));
        }
    }
}
