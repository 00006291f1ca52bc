using OnlineBci.Core;

namespace OnlineBci.Recordings.BrainVision;

/// <summary>The three files of a recording, found from any one of them, also after they were renamed.</summary>
/// <param name="Header">The header.</param>
/// <param name="Data">The path of the data, if that file was given.</param>
/// <param name="Markers">The path of the markers, if that file was given.</param>
internal sealed record BrainVisionFiles(IniFile Header, string? Data = null, string? Markers = null)
{
    public static readonly string[] HeaderExtensions = [".vhdr", ".ahdr"], MarkerExtensions = [".vmrk", ".amrk"];

    private const string DataKey = "DataFile", MarkerKey = "MarkerFile";
    private static readonly string[] DataExtensions = [".eeg", ".dat"];

    /// <summary>Null if the file is no part of a BrainVision recording.</summary>
    public static BrainVisionFiles? Of(RecordingSource source)
    {
        var (path, start, _) = source;
        if (IniFile.IsHeader(start))
        {
            return new(new IniFile(path));
        }

        if (IniFile.IsMarkers(start))
        {
            return HeaderOf(path, MarkerKey, likely: true) is { } owner ? new(owner, Markers: path) : throw new InputException(
                $"'{path}' holds only markers, and no header beside it names it. Put the .vhdr, .vmrk and .eeg files into one folder.");
        }

        // The data have no signature, so only a header can claim them.
        var likely = DataExtensions.Any(extension => Same(Path.GetExtension(path), extension));
        return HeaderOf(path, DataKey, likely) is { } header ? new(header, Data: path) : null;
    }

    /// <summary>Whether it is an <c>.ahdr</c> header, also after it was renamed.</summary>
    public static bool IsAhdr(IniFile header) =>
        Same(Path.GetExtension(header.Path), ".ahdr") || Same(Path.GetExtension(Named(header, MarkerKey)), ".amrk");

    public string FindData(ICollection<string> warnings) => Data ?? Find(DataKey, DataExtensions, warnings) ?? throw new InputException(
        $"'{Header.Path}' needs the data file '{Named(Header, DataKey)}', which is not beside it. Put the files into one folder.");

    public string? FindMarkers(ICollection<string> warnings)
    {
        var found = Markers ?? Find(MarkerKey, MarkerExtensions, warnings);
        if (found is null && Named(Header, MarkerKey) is { Length: > 0 } name)
        {
            warnings.Add($"The marker file '{name}' is missing, so its cues and pauses are unknown.");
        }

        return found;
    }

    private static IniFile? HeaderOf(string path, string key, bool likely)
    {
        var headers = Beside(path).Where(other =>
            HeaderExtensions.Any(extension => Same(Path.GetExtension(other), extension)) && !Same(other, Path.GetFullPath(path)));
        bool SameStem(string other) => Same(Path.GetFileNameWithoutExtension(other), Path.GetFileNameWithoutExtension(path));

        foreach (var other in headers.Where(other => likely || SameStem(other)).OrderByDescending(SameStem))
        {
            try
            {
                var header = new IniFile(other);
                var named = Named(header, key);
                var extension = Path.GetExtension(path);
                var fits = key == MarkerKey || Same(extension, Path.GetExtension(named)) || Same(extension, ".eeg");
                if (Same(named, Path.GetFileName(path)) || (SameStem(other) && fits))
                {
                    return header;
                }
            }
            catch (InputException) when (!likely || !SameStem(other))
            {
                // Another recording's damage is no concern of this one.
            }
        }

        return null;
    }

    // `$b` stands for the header's own name. A folder in front is one on the computer that recorded.
    private static string Named(IniFile header, string key) =>
        (header[IniFile.Common, key] ?? "").Split('/', '\\')[^1].Replace("$b", Path.GetFileNameWithoutExtension(header.Path));

    private static bool Same(string a, string b) => a.Equals(b, StringComparison.OrdinalIgnoreCase);

    private static string[] Beside(string path) =>
    [
        .. Directory.EnumerateFiles(Path.GetDirectoryName(Path.GetFullPath(path))!, "*", new EnumerationOptions { AttributesToSkip = 0 })
            .Order(StringComparer.Ordinal),
    ];

    private string? Find(string key, string[] extensions, ICollection<string> warnings)
    {
        var named = Named(Header, key);
        var stem = Path.GetFileNameWithoutExtension(Header.Path);
        var files = Beside(Header.Path);
        string? Called(string name) =>
            Array.Find(files, file => Path.GetFileName(file) == name) ?? Array.Find(files, file => Same(Path.GetFileName(file), name));

        var found = Called(named);
        var sameStem = extensions.Prepend(Path.GetExtension(named)).Select(end => Called(stem + end)).OfType<string>().FirstOrDefault();
        if (sameStem is not null && named.Length > 0 && !Same(Path.GetFileName(sameStem), named))
        {
            warnings.Add(found is null
                ? $"The header names '{named}', which is missing; '{Path.GetFileName(sameStem)}' is read instead."
                : $"The header names '{named}', which is read. If '{Path.GetFileName(sameStem)}' is meant, correct {key}.");
        }

        return found ?? sameStem;
    }
}
