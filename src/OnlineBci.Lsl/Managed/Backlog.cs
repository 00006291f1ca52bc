using System.Buffers;

namespace OnlineBci.Lsl.Managed;

/// <summary>The encoded samples that a slow reader has yet to get. When full it drops the oldest, always whole.</summary>
internal sealed class Backlog(int maxSamples)
{
    private readonly Queue<(ReadOnlyMemory<byte> Bytes, int SampleBytes)> _chunks = new();
    private int _headOffset;
    private long _samples;
    private long _bytes;

    public bool IsEmpty => _samples == 0;

    /// <summary>Keeps a reference to samples of equal size, so that all slow readers can share one copy.</summary>
    public void Add(ReadOnlyMemory<byte> chunk, int sampleBytes)
    {
        if (!chunk.IsEmpty)
        {
            _chunks.Enqueue((chunk, sampleBytes));
            _samples += chunk.Length / sampleBytes;
            _bytes += chunk.Length;
        }

        while (_samples > maxSamples || _bytes > LslLimits.QueueBytesPerReader)
        {
            Take();
        }
    }

    /// <summary>Moves samples out until the target holds at least <paramref name="enough"/> bytes.</summary>
    public void MoveTo(ArrayBufferWriter<byte> target, int enough)
    {
        while (!IsEmpty && target.WrittenCount < enough)
        {
            target.Write(Take());
        }
    }

    private ReadOnlySpan<byte> Take()
    {
        var (chunk, size) = _chunks.Peek();
        var sample = chunk.Span.Slice(_headOffset, size);
        _headOffset += size;
        _samples--;
        _bytes -= size;
        if (_headOffset == chunk.Length)
        {
            _chunks.Dequeue();
            _headOffset = 0;
        }

        return sample;
    }
}
