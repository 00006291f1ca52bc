using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace OnlineBci.Recordings.Xdf;

/// <summary>Steps from one stream's chunk to the next, and past damage to the next boundary chunk.</summary>
/// <param name="window">The file.</param>
/// <param name="onLoss">Told of each span of bytes that is passed over.</param>
internal sealed class ChunkReader(ByteWindow window, Action<long, long>? onLoss = null)
{
    // A chunk starts with a length of up to 9 bytes and a tag. That of a stream goes on with the stream's id.
    private const int TagBytes = sizeof(ushort), MaxHeadBytes = 9 + TagBytes, TagAndIdBytes = TagBytes + sizeof(uint);

    private long _next = XdfSyntax.Magic.Length;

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
            var head = _next;
            var at = _next;
            var length = window.TakeLength(ref at, window.Length);
            var left = window.Length - at;
            if (length < TagBytes || left < TagBytes)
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

            IsCut = length > left;
            _next = at + Math.Min(length, left);
            var bytes = window.At(at, TagAndIdBytes);
            Kind = (ChunkKind)BinaryPrimitives.ReadUInt16LittleEndian(bytes);
            if (Kind is ChunkKind.StreamHeader or ChunkKind.Samples or ChunkKind.ClockOffset or ChunkKind.StreamFooter
                && _next - at >= TagAndIdBytes)
            {
                StreamId = BinaryPrimitives.ReadUInt32LittleEndian(bytes[TagBytes..]);
                Start = at + TagAndIdBytes;
                StatedLength = length - TagAndIdBytes;
                End = ZerosFollow() ? BeforeZeros() : _next;
                return true;
            }
        }

        return false;
    }

    public bool MoveToSamplesOf(StreamIndex stream)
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
        && (_next - Start < ByteWindow.DefaultSize ? window.At(Start, (int)(_next - Start) + 1) : window.At(_next, 1))[^1] == 0;

    // No chunk starts with a zero, so a zeroed span covers the next one. It may start in this one, where it would read as samples.
    private long BeforeZeros()
    {
        for (var end = _next; end > Start; end -= ByteWindow.DefaultSize)
        {
            var from = Math.Max(Start, end - ByteWindow.DefaultSize);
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
            if (window.At(from, Step + XdfSyntax.Boundary.Length).IndexOf(XdfSyntax.Boundary) is >= 0 and var found)
            {
                return from + found + XdfSyntax.Boundary.Length;
            }
        }

        return null;
    }
}
