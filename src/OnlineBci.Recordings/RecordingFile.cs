using OnlineBci.Core;

namespace OnlineBci.Recordings;

/// <summary>
/// Buffered reads at any offset of a file, or of what gzip packed into it, with every failure reported as an <see cref="InputException"/>.
/// </summary>
internal sealed class RecordingFile(string path, Stream stream) : IDisposable
{
    private const int BufferBytes = 1 << 16;

    public string Path => path;

    /// <summary>The length when the file was opened.</summary>
    public long Length { get; } = stream.Length;

    /// <summary>Whether it is a gzip file that lacks its end.</summary>
    public bool IsCut { get; private init; }

    public static RecordingFile Open(string path, bool buffered = true)
    {
        if (!File.Exists(path))
        {
            throw new InputException(Directory.Exists(path)
                ? $"'{path}' is a folder. Name a recording inside it."
                : System.IO.Path.GetFileName(path).AsSpan().ContainsAny('*', '?')
                ? $"There is no file '{path}'. Wildcards are left to the shell, and those of Windows do not expand them. Name each file."
                : $"There is no file '{path}'. Check the name and the folder.");
        }

        FileStream? stream = null;
        try
        {
            // The acquisition program may still be writing.
            stream = new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, buffered ? BufferBytes : 0);
            if (!stream.CanSeek || !GzipFiles.IsPacked(stream))
            {
                return new RecordingFile(path, stream);
            }

            using (stream)
            {
                var (content, isCut) = GzipFiles.Open(stream, path);
                return new RecordingFile(path, buffered ? new BufferedStream(content, BufferBytes) : content) { IsCut = isCut };
            }
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or NotSupportedException)
        {
            stream?.Dispose();
            throw new InputException($"'{path}' cannot be opened: {e.Message} Name an ordinary file that you may read.", e);
        }
    }

    public void Read(long offset, Span<byte> bytes)
    {
        try
        {
            stream.Position = offset;
            stream.ReadExactly(bytes);
        }
        catch (IOException e)
        {
            throw new InputException($"'{Path}' cannot be read at byte {offset}: {e.Message} Use a complete local copy.", e);
        }
    }

    /// <summary>The first <paramref name="most"/> bytes, or all of a shorter file.</summary>
    public byte[] ReadStart(int most)
    {
        var bytes = new byte[Math.Min(Length, most)];
        Read(0, bytes);
        return bytes;
    }

    /// <summary>The error for content that breaks the rules of its format.</summary>
    public static InputException Damaged(string path, string finding) =>
        new($"'{path}' is damaged: {finding}. Copy or export the recording again.");

    /// <inheritdoc cref="Damaged(string, string)"/>
    public InputException Damaged(string finding) => Damaged(Path, finding);

    public void Dispose() => stream.Dispose();
}
