using System.Globalization;
using System.Text.RegularExpressions;
using OnlineBci.Api;
using OnlineBci.Core;

namespace OnlineBci.Dashboard;

/// <summary>Where the page's recordings, models and reports live. A request can name a file in it, and nothing else.</summary>
internal sealed partial class DataFolder(string folder)
{
    private readonly string _folder = Path.GetFullPath(string.IsNullOrWhiteSpace(folder) ? "." : folder);

    // Two amplifiers may ask for a name in the same second, before either has made its file. Windows and macOS ignore case.
    private readonly HashSet<string> _given = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>The path for a new file, named by the time and <paramref name="ending"/>.</summary>
    public string NewPath(string ending)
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

        var time = DateTime.Now.ToString("yyyy-MM-dd_HH-mm-ss", CultureInfo.InvariantCulture);
        lock (_given)
        {
            return Enumerable.Range(1, int.MaxValue).Select(n => Path.Combine(_folder, $"{time}{(n > 1 ? $"_{n}" : "")}-{ending}"))
                .First(path => !Path.Exists(path) && _given.Add(path));
        }
    }

    /// <summary>The path of a file that is there. It is looked up in the listing, so no spelling and no link can lead outside.</summary>
    public string Find(string? name, string extension) => Files(extension).FirstOrDefault(file => file.Name == name)?.FullName
        ?? throw new HttpProblem(404, $"The data folder has no {extension} file of that name. Choose one from /api/files.");

    /// <summary>Newest first.</summary>
    public IEnumerable<FileInfo> Files(string extension) => !Directory.Exists(_folder) ? [] : new DirectoryInfo(_folder)
        .EnumerateFiles($"*{extension}").Where(file => file.LinkTarget is null).OrderByDescending(file => file.LastWriteTimeUtc);

    /// <summary>Text as a safe part of a file's name.</summary>
    public static string Plain(string text) => Unsafe().Replace(text[..Math.Min(text.Length, 40)], "_");

    [GeneratedRegex("[^A-Za-z0-9-]")]
    private static partial Regex Unsafe();
}
