namespace OnlineBci.Recordings.Eeglab;

/// <summary>A file up to <paramref name="end"/>, for the decoders that need a stream. Closing it leaves the file open.</summary>
internal class FileView(RecordingFile file, long end) : Stream
{
    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length => end;

    public override long Position { get; set; }

    public override int Read(Span<byte> buffer)
    {
        var count = Position < 0 ? 0 : (int)Math.Clamp(end - Position, 0, buffer.Length);
        if (count > 0)
        {
            file.Read(Position, buffer[..count]);
            Position += count;
        }

        return count;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override long Seek(long offset, SeekOrigin origin) =>
        Position = offset + origin switch { SeekOrigin.Begin => 0, SeekOrigin.Current => Position, _ => end };

    public override void Flush()
    {
    }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
