using System.Numerics.Tensors;
using OnlineBci.Sessions.Pipeline;

namespace OnlineBci.Sessions.Sinks;

/// <summary>The last raw samples of one stream. One thread writes and never waits; a reader finds out if it was overtaken.</summary>
internal sealed class SampleRing
{
    private const double KeptSeconds = 33;
    private const double LeastSeconds = 2;

    // 36 MB, which holds the kept time of 256 channels at 1 kHz. A sender may claim any rate.
    private const int MaxValues = 9 << 20;

    private readonly int _width;
    private readonly float[] _values;
    private readonly double[] _stamps;

    // Counts of samples. Those from _written up to _writing are being stored.
    private long _writing;
    private long _written;

    public SampleRing(StreamOpened source)
    {
        Source = source;
        _width = source.Layout.Channels.Count;
        var rate = source.Layout.Rate;
        var capacity = Math.Min(KeptSeconds * rate, MaxValues / (_width + (sizeof(double) / sizeof(float))));
        Capacity = rate >= 1 && capacity >= LeastSeconds * rate ? (int)capacity : 0;
        _values = GC.AllocateUninitializedArray<float>(Capacity * _width);
        _stamps = GC.AllocateUninitializedArray<double>(Capacity);
    }

    public StreamOpened Source { get; }

    /// <summary>How many samples it keeps; none of a stream that is irregular or too large.</summary>
    public int Capacity { get; }

    /// <summary>How many samples it has been given.</summary>
    public long Written => Volatile.Read(ref _written);

    public void Write(SampleChunk chunk)
    {
        if (Capacity == 0)
        {
            return;
        }

        var length = chunk.Stamps.Length;
        Interlocked.Exchange(ref _writing, _written + length);
        for (int done = 0, count; done < length; done += count)
        {
            var at = (int)((_written + done) % Capacity);
            count = Math.Min(length - done, Capacity - at);
            TensorPrimitives.ConvertTruncating(chunk.Values.Span.Slice(done * _width, count * _width), _values.AsSpan(at * _width));
            TensorPrimitives.Add(chunk.Stamps.Span.Slice(done, count), chunk.ClockOffset, _stamps.AsSpan(at));
        }

        Volatile.Write(ref _written, _writing);
    }

    /// <summary>Copies some channels of written samples, as many as there is room for stamps. False if any was overwritten.</summary>
    public bool TryRead(long first, ReadOnlySpan<int> channels, Span<double> values, Span<double> stamps)
    {
        for (var i = 0; i < stamps.Length; i++)
        {
            var at = (int)((first + i) % Capacity);
            stamps[i] = _stamps[at];
            for (var c = 0; c < channels.Length; c++)
            {
                values[(i * channels.Length) + c] = _values[(at * _width) + channels[c]];
            }
        }

        Interlocked.MemoryBarrier();
        return first >= Volatile.Read(ref _writing) - Capacity;
    }
}
