using System.Runtime.CompilerServices;

namespace OnlineBci.Recordings;

/// <summary>A view that slides over a file, so that millions of small reads cost few system calls and no copies.</summary>
internal sealed class ByteWindow(RecordingFile file, int size = ByteWindow.DefaultSize)
{
    public const int DefaultSize = 1 << 18;

    private byte[] _bytes = new byte[Math.Min(size, file.Length)];
    private long _start;
    private long _end;

    public long Length => file.Length;

    /// <summary>The bytes at a position; fewer at the end of the file. They are valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<byte> At(long position, int count)
    {
        count = (int)Math.Min(count, Length - position);
        if (position < _start || position + count > _end)
        {
            MoveTo(position, count);
        }

        return _bytes.AsSpan((int)(position - _start), count);
    }

    private void MoveTo(long position, int count)
    {
        if (count > _bytes.Length)
        {
            _bytes = new byte[Math.Min(2L * count, Length)];
        }

        _start = position;
        _end = Math.Min(position + Math.Max(Math.Min(2 * count, _bytes.Length), size), Length);
        file.Read(position, _bytes.AsSpan(0, (int)(_end - _start)));
    }
}
