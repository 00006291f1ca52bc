using System.Runtime.CompilerServices;
using OnlineBci.Core.Signals;

namespace OnlineBci.Recordings.Xdf;

/// <summary>One reading of a numeric stream, in blocks of one size however the file is chunked.</summary>
internal sealed class SignalPass
{
    // Small enough to stay in the processor's cache on the way to the decoder.
    private const int BlockValues = 1 << 13;

    private readonly StreamSurvey _stream;
    private readonly ChunkWalker _chunks;
    private readonly SampleCursor _samples;
    private readonly SenderClock _clock;
    private readonly double[] _values;
    private readonly double[] _stamps;
    private readonly int _channels;
    private long _left;
    private long _losses;
    private bool _carriesSample;

    private SignalPass(ByteWindow window, StreamSurvey stream, SignalLayout layout)
    {
        (_stream, _left, _channels) = (stream, stream.Count, layout.Channels.Count);
        (_chunks, _samples) = (new(window), new(window, stream.Header));
        _clock = new(stream.Spans, layout.Rate > 0 ? stream.Header.Period : 0);
        _stamps = new double[Math.Max(2, BlockValues / _channels)];
        _values = new double[_stamps.Length * _channels];
    }

    public static IEnumerable<SampleBlock> Read(string path, StreamSurvey stream, SignalLayout layout)
    {
        using var file = RecordingFile.Open(path);
        var (pass, timeline) = (new SignalPass(new(file), stream, layout), new SignalTimeline(layout));
        for (var count = 0; pass._left > 0 || pass._carriesSample;)
        {
            count = pass.Fill(count, out var span);
            if (count < 0)
            {
                throw file.Damaged("it has changed since it was opened");
            }

            var raw = new SampleBlock(pass._values.AsMemory(0, count * pass._channels), pass._stamps.AsMemory(0, count));
            foreach (var block in timeline.Add(raw, span, thenBreak: pass._carriesSample || pass._left == 0))
            {
                yield return block;
            }
        }
    }

    // Stops at a break. The sample that showed it stays behind the block, and starts the next. Negative if samples have gone.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Fill(int previousCount, out ClockSpan span)
    {
        var count = 0;
        if (_carriesSample)
        {
            _values.AsSpan(previousCount * _channels, _channels).CopyTo(_values);
            (_stamps[count++], _carriesSample) = (_stamps[previousCount], false);
        }

        for (span = _clock.Span; count < _stamps.Length && _left > 0; count++)
        {
            ReadOnlySpan<byte> stored;
            while (!_samples.NextNumbers(out stored))
            {
                if (!_chunks.MoveToSamplesOf(_stream))
                {
                    return -1;
                }

                _samples.Enter(_chunks);
            }

            _stream.Header.Format!.Convert(stored, _values.AsSpan(count * _channels, _channels));
            _stamps[count] = _samples.Stamp;
            _left--;
            var losses = _chunks.Losses + _samples.Losses;
            (_carriesSample, _losses) = (_clock.Take(_samples.Stamp, _chunks.Start) || losses != _losses, losses);
            if (_carriesSample)
            {
                break;
            }

            span = _clock.Span;
        }

        return count;
    }
}
