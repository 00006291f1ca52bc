namespace OnlineBci.Recordings.Eeglab;

/// <summary>A file up to <paramref name="end"/>, for the decoders that need a stream. Closing it leaves the file open.</summary>
internal class FileView(RecordingFile file, long end) : ReadOnlyStream(end)
{
    protected override int ReadAt(long position, Span<byte> buffer)
    {
        var count = position < 0 ? 0 : (int)Math.Clamp(Length - position, 0, buffer.Length);
        if (count > 0)
        {
            file.Read(position, buffer[..count]);
        }

        return count;
    }
}
