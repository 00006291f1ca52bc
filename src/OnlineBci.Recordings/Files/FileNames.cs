using System.Diagnostics.CodeAnalysis;
using OnlineBci.Core;

namespace OnlineBci.Recordings.Files;

/// <summary>Tells recordings by their names, and ordinary names from those that the system gives another meaning.</summary>
[Experimental("OBCI001")]
public static class FileNames
{
    private const string Forbidden = "<>:\"|?*";

    private static readonly string[] Tables =
        [".scores.csv", "events.tsv", "_channels.tsv", "_electrodes.tsv", "_scans.tsv", "_sessions.tsv", "_beh.tsv", "participants.tsv"];

    /// <summary>The extensions by which <see cref="RecordingsIn"/> finds recordings.</summary>
    public static IEnumerable<string> ReadableExtensions => Readable.SelectMany(format => format.Extensions);

    private static IEnumerable<RecordingFormat> Readable => RecordingFormats.All.Where(format => format.Name is not null);

    /// <summary>Whether the extension is one that only recordings have, so that no result may replace the file.</summary>
    public static bool IsOfRecording(string path) =>
        RecordingFormats.All.Any(format => !format.SharesExtensions && EndsWithAny(path, format.Extensions.Concat(format.Companions)));

    /// <summary>Whether the name is that of a file to open: of a format that is read, and no table of ours or of BIDS.</summary>
    public static bool IsReadable(string path) => EndsWithAny(path, ReadableExtensions) && !EndsWithAny(path, Tables);

    /// <summary>
    /// The recordings in a folder, in order of name.
    /// Text files count only where there is nothing else, as notes and event lists often lie beside the recordings.
    /// </summary>
    public static string[] RecordingsIn(string folder)
    {
        var files = Directory.GetFiles(folder, "*", new EnumerationOptions()).Where(IsReadable).ToList();
        files = [.. files.Except(files.SelectMany(CompanionsOf))];
        files.RemoveAll(file => Readable.Any(format => EndsWithAny(file, format.Extensions) && format.ContinuesAnother(file)));
        return [.. (files.Exists(IsOfRecording) ? files.Where(IsOfRecording) : files).Order(StringComparer.Ordinal)];
    }

    /// <summary>Whether it is a device that takes output, such as /dev/null, /dev/stdout or NUL.</summary>
    internal static bool IsDevice(string path) => Path.GetFullPath(path) is var full && OperatingSystem.IsWindows()
        ? full.ToUpperInvariant() is @"\\.\NUL" or @"\\.\CON"
        : full.StartsWith("/dev/", StringComparison.Ordinal) && !full.StartsWith("/dev/shm/", StringComparison.Ordinal);

    /// <summary>Windows would write "run 10:30.xdf" into a hidden stream of the file "run 10", and "aux.xdf" to a device.</summary>
    internal static void RequireOrdinary(string path)
    {
        if (OperatingSystem.IsWindows() && Path.GetFullPath(path) is var full
            && (full.StartsWith(@"\\.\", StringComparison.Ordinal) || Path.GetFileName(full).Any(Forbidden.Contains)))
        {
            throw new InputException(
                $"'{path}' is no name for a file on Windows. Choose one without {Forbidden} that is no device, such as NUL, AUX or COM1.");
        }
    }

    // A .dat file is a recording of BCI2000, unless it is the data of a BrainVision header.
    private static IEnumerable<string> CompanionsOf(string path) => Readable
        .Where(format => EndsWithAny(path, format.Extensions))
        .SelectMany(format => format.Companions, (_, extension) => Path.ChangeExtension(path, extension));

    private static bool EndsWithAny(string path, IEnumerable<string> extensions) =>
        extensions.Any(extension => GzipFiles.Unwrap(path).EndsWith(extension, StringComparison.OrdinalIgnoreCase));
}
