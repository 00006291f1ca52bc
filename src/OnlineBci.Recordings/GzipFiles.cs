using System.Buffers.Binary;
using System.IO.Compression;
using Microsoft.Win32.SafeHandles;
using OnlineBci.Core;

namespace OnlineBci.Recordings;

/// <summary>
/// Unpacks gzip files, once each, into temporary files that have no name and vanish with the process. Readers seek and read a file many
/// times, which a packed stream cannot do.
/// </summary>
internal static class GzipFiles
{
    // EEG packs to a twentieth at best, even as text. Small files are let off, as one of flat channels packs far better.
    private const int MaxRatio = 100;
    private const long FreeBytes = 64 << 20;
    private const int MostKept = 32;
    private const int TrailerBytes = 4;

    private static readonly OrderedDictionary<(string Path, long Length, DateTime Written), Lazy<Unpacked>> Kept = [];

    /// <summary>Whether a file starts as gzip does. Bare samples may start with any bytes.</summary>
    public static bool IsPacked(FileStream file)
    {
        Span<byte> start = stackalloc byte[4];
        return RandomAccess.Read(file.SafeFileHandle, start, 0) == start.Length && start is [0x1F, 0x8B, 8, < 32]
            && Path.GetExtension(file.Name).ToUpperInvariant() is not (".EEG" or ".FDT");
    }

    /// <summary>A name without the ending that packing added.</summary>
    public static string Unwrap(string path) => path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path;

    /// <summary>The content, and whether the packed file was cut short.</summary>
    public static (Stream Content, bool IsCut) Open(FileStream packed, string path)
    {
        var key = (packed.Name, packed.Length, File.GetLastWriteTimeUtc(packed.SafeFileHandle));
        Lazy<Unpacked>? entry;
        lock (Kept)
        {
            if (!Kept.Remove(key, out entry) || !entry.IsValueCreated)
            {
                entry = new(() => Unpack(packed, path));
            }

            // One that is dropped here is closed once its last reader has let go of it.
            Kept.Add(key, entry);
            if (Kept.Count > MostKept)
            {
                Kept.RemoveAt(0);
            }
        }

        return (new View(entry.Value), entry.Value.IsCut);
    }

    private static Unpacked Unpack(FileStream packed, string path)
    {
        var name = Path.GetTempFileName();
        var handle = File.OpenHandle(name, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, FileOptions.DeleteOnClose);
        try
        {
            File.Delete(name);
            var length = Copy(packed, handle, path);

            // The last bytes give the length of the last part, and in a cut file are anything.
            Span<byte> trailer = stackalloc byte[TrailerBytes];
            RandomAccess.Read(packed.SafeFileHandle, trailer, packed.Length - TrailerBytes);
            return new(handle, length, BinaryPrimitives.ReadUInt32LittleEndian(trailer) > length);
        }
        catch (Exception e) when (e is InvalidDataException or IOException or InputException)
        {
            handle.Dispose();
            throw e as InputException ?? (e is IOException
                ? new($"'{path}' cannot be unpacked into {Path.GetTempPath()}: {e.Message} Free some space, or unpack it yourself.", e)
                : RecordingFile.Damaged(path, "its gzip data cannot be unpacked"));
        }
    }

    private static long Copy(FileStream packed, SafeFileHandle target, string path)
    {
        using var content = new GZipStream(packed, CompressionMode.Decompress, leaveOpen: true);
        var buffer = new byte[1 << 18];
        var length = 0L;
        while (content.Read(buffer) is > 0 and var count)
        {
            RandomAccess.Write(target, buffer.AsSpan(0, count), length);
            length += count;
            if (length > FreeBytes && length / MaxRatio > packed.Position)
            {
                throw new InputException(
                    $"'{path}' unpacks to over {MaxRatio} times its size, which no EEG does. If it is a recording, unpack it yourself.");
            }
        }

        return length;
    }

    private sealed record Unpacked(SafeFileHandle Handle, long Length, bool IsCut);

    /// <summary>One reader's position in a file that several share.</summary>
    private sealed class View(Unpacked file) : ReadOnlyStream(file.Length)
    {
        protected override int ReadAt(long position, Span<byte> buffer) => RandomAccess.Read(file.Handle, buffer, position);
    }
}
