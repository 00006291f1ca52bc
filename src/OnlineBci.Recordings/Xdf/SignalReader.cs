using System.Runtime.CompilerServices;
using OnlineBci.Core.Signals;

namespace OnlineBci.Recordings.Xdf;

/// <summary>One reading of a numeric stream, in blocks of one size however the file is chunked.</summary>
internal sealed class SignalReader(ByteWindow window, StreamIndex stream, SignalLayout layout)
{
    // Small enough to stay in the processor's cache on the way to the decoder.
    private const int BlockValues = 1 << 13;

    private readonly ChunkReader _chunks = new(window);
    private readonly SampleCursor _samples = new(window, stream.Header);
    private readonly SenderClock _clock = new(stream.Clocks, layout.Rate > 0 ? 1 / layout.Rate : 0);
    private readonly double[] _values = new double[Capacity(layout) * layout.Channels.Count];
    private readonly double[] _stamps = new double[Capacity(layout)];
    private readonly int _channels = layout.Channels.Count;
    private long _left = stream.Count;
    private long _losses;
    private bool _carriesSample;

    public static IEnumerable<SampleBlock> Read(string path, StreamIndex stream, SignalLayout layout)
    {
        using var file = RecordingFile.Open(path);
        var reader = new SignalReader(new(file), stream, layout);
        var timeline = new SignalTimeline(layout);
        for (var count = 0; reader._left > 0 || reader._carriesSample;)
        {
            count = reader.Fill(count, out var segment);
            if (count < 0)
            {
                throw file.Damaged("it has changed since it was opened");
            }

            var raw = new SampleBlock(reader._values.AsMemory(0, count * reader._channels), reader._stamps.AsMemory(0, count));
            foreach (var block in timeline.Add(raw, segment, thenBreak: reader._carriesSample || reader._left == 0))
            {
                yield return block;
            }
        }
    }

    private static int Capacity(SignalLayout layout) => Math.Max(2, BlockValues / layout.Channels.Count);

    // Stops at a break. The sample that showed it stays behind the block, and starts the next. Negative if samples have gone.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Fill(int previousCount, out ClockSegment segment)
    {
        var count = 0;
        if (_carriesSample)
        {
            _values.AsSpan(previousCount * _channels, _channels).CopyTo(_values);
            _stamps[count++] = _stamps[previousCount];
            _carriesSample = false;
        }

        for (segment = _clock.Segment; count < _stamps.Length && _left > 0; count++)
        {
            ReadOnlySpan<byte> stored;
            while (!_samples.NextNumbers(out stored))
            {
                if (!_chunks.MoveToSamplesOf(stream))
                {
                    return -1;
                }

                _samples.Enter(_chunks);
            }

            stream.Header.Format!.Convert(stored, _values.AsSpan(count * _channels, _channels));
            _stamps[count] = _samples.Stamp;
            _left--;
            var losses = _chunks.Losses + _samples.Losses;
            _carriesSample = _clock.Take(_samples.Stamp, _chunks.Start) || losses != _losses;
            _losses = losses;
            if (_carriesSample)
            {
                break;
            }

            segment = _clock.Segment;
        }

        return count;
    }
}
