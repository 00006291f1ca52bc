using System.Diagnostics.CodeAnalysis;
using OnlineBci.Core;

namespace OnlineBci.Recordings.Files;

/// <summary>Tells the names of ordinary files from those that the system gives another meaning.</summary>
[Experimental("OBCI001")]
public static class FileNames
{
    private const string Forbidden = "<>:\"|?*";

    private static readonly string[] RecordingEndings = [".xdf", ".edf", ".bdf", ".vhdr", ".vmrk", ".eeg", ".fif", ".gdf", ".set", ".fdt"];

    /// <summary>Whether the extension is one that only recordings have, so that no result may replace the file.</summary>
    public static bool IsOfRecording(string path) => RecordingEndings.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);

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
}
