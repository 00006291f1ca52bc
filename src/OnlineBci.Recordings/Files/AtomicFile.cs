using System.Diagnostics.CodeAnalysis;
using System.Text;
using OnlineBci.Core;

namespace OnlineBci.Recordings.Files;

/// <summary>Writes results so that a reader, or a crash, finds either the old file or the whole new one.</summary>
[Experimental("OBCI001")]
public static class AtomicFile
{
    private const int MoveAttempts = 40;

    private static readonly TimeSpan MovePause = TimeSpan.FromSeconds(0.05);

    private static string Remedy => OperatingSystem.IsWindows()
        ? "Close it in other programs, free some space, or choose another place."
        : "Free some space, or choose another place.";

    /// <summary>Refuses, before any work is done, a target that cannot be written, or that is an input or a recording.</summary>
    public static void Check(string path, params IEnumerable<string> inputs)
    {
        var target = string.IsNullOrWhiteSpace(path) || Directory.Exists(path)
            ? throw new InputException($"'{path}' is no name for a file. Give the name of the file to write.")
            : Resolve(path);
        if (OperatingSystem.IsWindows() && FileNames.IsDevice(path))
        {
            return;
        }

        FileNames.RequireOrdinary(path);
        if (!Directory.Exists(Path.GetDirectoryName(target)))
        {
            throw new InputException($"'{path}' cannot be written, as its folder does not exist. Create the folder, or choose another.");
        }

        var comparer = OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;
        if (inputs.Where(File.Exists).Select(Resolve).Contains(target, comparer))
        {
            throw new InputException($"'{path}' is also an input, and would be lost. Choose another name.");
        }

        if (File.Exists(target) && FileNames.IsOfRecording(target))
        {
            throw new InputException($"'{path}' is named like a recording, and would be lost. Choose another name.");
        }
    }

    /// <summary>Writes UTF-8 with Unix line ends.</summary>
    /// <exception cref="InputException">The file cannot be written.</exception>
    public static void WriteText(string path, Action<TextWriter> write) => Write(path, stream =>
    {
        using var writer = TextOn(stream);
        write(writer);
    });

    /// <summary>A writer of UTF-8 with Unix line ends. It leaves the stream open.</summary>
    internal static StreamWriter TextOn(Stream stream) => new(stream, new UTF8Encoding(false), leaveOpen: true) { NewLine = "\n" };

    /// <summary>A new name beside a file, under which it is written until it is whole.</summary>
    internal static string DraftOf(string path) => $"{path}.{Guid.NewGuid():N}.part";

    internal static void Write(string path, Action<Stream> write)
    {
        try
        {
            // A device must be written to, never replaced.
            if (FileNames.IsDevice(path))
            {
                using var device = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
                write(device);
                return;
            }

            Replace(Resolve(path), write);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"'{path}' cannot be written: {e.Message} {Remedy}", e);
        }
    }

    private static void Replace(string target, Action<Stream> write)
    {
        var draft = DraftOf(target);
        try
        {
            using (var stream = new FileStream(draft, FileMode.CreateNew))
            {
                write(stream);
                stream.Flush(flushToDisk: true);
            }

            MoveOver(draft, target);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    // Windows replaces no file that is open, however it is shared. A watching service or a virus scanner lets go in a moment.
    private static void MoveOver(string draft, string target)
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                File.Move(draft, target, overwrite: true);
                return;
            }
            catch (Exception e) when (e is IOException or UnauthorizedAccessException && OperatingSystem.IsWindows()
                && attempt < MoveAttempts)
            {
                Thread.Sleep(MovePause);
            }
        }
    }

    private static string Resolve(string path)
    {
        var full = Path.GetFullPath(path);
        return (File.Exists(full) ? File.ResolveLinkTarget(full, returnFinalTarget: true)?.FullName : null) ?? full;
    }
}
