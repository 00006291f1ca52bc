using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace OnlineBci.Recordings.Xdf;

/// <summary>Steps from one stream's chunk to the next, and past damage to the next boundary chunk.</summary>
/// <param name="window">The file.</param>
/// <param name="onLoss">Told of each span of bytes that is passed over.</param>
internal sealed class ChunkWalker(ByteWindow window, Action<long, long>? onLoss = null)
{
    private const int MaxHeadBytes = 11;

    private long _next = XdfMarks.Magic.Length;

    public ChunkKind Kind { get; private set; }

    public uint StreamId { get; private set; }

    /// <summary>Where the content starts, after the stream's number.</summary>
    public long Start { get; private set; }

    /// <summary>Where the content that can be trusted ends.</summary>
    public long End { get; private set; }

    /// <summary>The length of the content as the chunk states it, which is more if it was cut.</summary>
    public long StatedLength { get; private set; }

    /// <summary>The spans passed over so far.</summary>
    public long Losses { get; private set; }

    /// <summary>Whether the file has turned out to end inside a chunk.</summary>
    public bool IsCut { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool MoveNext()
    {
        while (_next < window.Length)
        {
            var (head, at) = (_next, _next);
            var length = window.TakeLength(ref at, window.Length);
            var left = window.Length - at;
            if (length < 2 || left < 2)
            {
                IsCut = window.Length - head < MaxHeadBytes && window.At(head, 1)[0] is 1 or 4 or 8;
                PassOver(head, IsCut ? head : AfterBoundary(head) ?? window.Length);
                continue;
            }

            if (length > left && AfterBoundary(at) is { } resumption)
            {
                PassOver(head, resumption);
                continue;
            }

            (IsCut, _next) = (length > left, at + Math.Min(length, left));
            var bytes = window.At(at, 6);
            Kind = (ChunkKind)BinaryPrimitives.ReadUInt16LittleEndian(bytes);
            if (Kind is ChunkKind.StreamHeader or ChunkKind.Samples or ChunkKind.ClockOffset or ChunkKind.StreamFooter && _next - at >= 6)
            {
                (StreamId, Start, StatedLength) = (BinaryPrimitives.ReadUInt32LittleEndian(bytes[2..]), at + 6, length - 6);
                End = ZerosFollow() ? BeforeZeros() : _next;
                return true;
            }
        }

        return false;
    }

    public bool MoveToSamplesOf(StreamSurvey stream)
    {
        while (MoveNext())
        {
            if (Kind == ChunkKind.Samples && StreamId == stream.Id && Start > stream.Position)
            {
                return true;
            }
        }

        return false;
    }

    private void PassOver(long from, long to)
    {
        _next = IsCut ? window.Length : to;
        if (to > from)
        {
            Losses++;
            onLoss?.Invoke(from, to);
        }
    }

    // Asking for the chunk along with the byte after it keeps the window from sliding forth and back.
    private bool ZerosFollow() => _next < window.Length
        && (_next - Start < ByteWindow.Size ? window.At(Start, (int)(_next - Start) + 1) : window.At(_next, 1))[^1] == 0;

    // No chunk starts with a zero, so a zeroed span covers the next one. It may start in this one, where it would read as samples.
    private long BeforeZeros()
    {
        for (var end = _next; end > Start; end -= ByteWindow.Size)
        {
            var from = Math.Max(Start, end - ByteWindow.Size);
            if (window.At(from, (int)(end - from)).LastIndexOfAnyExcept((byte)0) is >= 0 and var last)
            {
                return from + last + 1;
            }
        }

        return Start;
    }

    private long? AfterBoundary(long from)
    {
        const int Step = 4096;
        for (; from < window.Length; from += Step)
        {
            if (window.At(from, Step + XdfMarks.Boundary.Length).IndexOf(XdfMarks.Boundary) is >= 0 and var found)
            {
                return from + found + XdfMarks.Boundary.Length;
            }
        }

        return null;
    }
}
