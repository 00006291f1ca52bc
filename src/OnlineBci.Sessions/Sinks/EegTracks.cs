using OnlineBci.Recordings.Xdf;
using OnlineBci.Sessions.Pipeline;

namespace OnlineBci.Sessions.Sinks;

/// <summary>Writes raw EEG with its clock offsets. An amplifier that comes back unchanged continues its XDF stream.</summary>
internal sealed class EegTracks(XdfWriter xdf)
{
    private const double OffsetEverySeconds = 5;

    private readonly List<(StreamInfo Info, uint Id)> _streams = [];

    // Where unbroken stretches begin: as the service counts samples, and in the file.
    private readonly List<(long Live, uint Stream, long Sample)> _stretches = [];
    private StreamOpened? _source;
    private long _next;
    private (double Stamp, double Offset) _latest;
    private double _offsetAt;

    /// <summary>Writes a chunk, and tells whether samples were dropped before it.</summary>
    public bool Add(SampleChunk chunk)
    {
        var dropped = _source is not null && chunk.First != _next;
        if (dropped || !ReferenceEquals(chunk.Source, _source))
        {
            WriteClockOffset();
            var stream = StreamFor(chunk.Source.Stream);
            _stretches.Add((chunk.First, stream, xdf.SamplesIn(stream)));
            xdf.AddClockOffset(stream, chunk.Stamps.Span[0], chunk.ClockOffset);
            _source = chunk.Source;
            _offsetAt = chunk.Stamps.Span[0];
        }

        Write(_stretches[^1].Stream, chunk);
        _next = chunk.First + chunk.Stamps.Length;
        _latest = (chunk.Stamps.Span[^1], chunk.ClockOffset);
        if (Math.Abs(_latest.Stamp - _offsetAt) >= OffsetEverySeconds)
        {
            WriteClockOffset();
        }

        return dropped;
    }

    /// <summary>Writes the clock offset as it was last.</summary>
    public void WriteClockOffset()
    {
        if (_source is not null && _latest.Stamp != _offsetAt)
        {
            xdf.AddClockOffset(_stretches[^1].Stream, _offsetAt = _latest.Stamp, _latest.Offset);
        }
    }

    /// <summary>The note for a change before a sample as the service counts it; null if the file does not reach there.</summary>
    public ServiceNote? Note(DecoderChange change, long live) =>
        live <= _next && _stretches.FindLastIndex(stretch => stretch.Live <= live) is >= 0 and var i
            ? new(change, _stretches[i].Stream, _stretches[i].Sample + live - _stretches[i].Live)
            : null;

    private uint StreamFor(StreamInfo info)
    {
        bool Same(StreamInfo other) =>
            (other.Name, other.Rate, other.Format, other.ChannelCount) == (info.Name, info.Rate, info.Format, info.ChannelCount)
            && other.Channels.SequenceEqual(info.Channels);

        if (!_streams.Exists(stream => Same(stream.Info)))
        {
            _streams.Add((info, xdf.AddStream(info.ToXml())));
        }

        return _streams.Find(stream => Same(stream.Info)).Id;
    }

    private void Write(uint stream, SampleChunk chunk)
    {
        Action<uint, ReadOnlySpan<double>, ReadOnlySpan<double>> add = chunk.Source.Stream.Format switch
        {
            ChannelFormat.Float32 => xdf.Add<float>,
            ChannelFormat.Int8 => xdf.Add<sbyte>,
            ChannelFormat.Int16 => xdf.Add<short>,
            ChannelFormat.Int32 => xdf.Add<int>,
            ChannelFormat.Int64 => xdf.Add<long>,
            _ => xdf.Add<double>,
        };
        add(stream, chunk.Values.Span, chunk.Stamps.Span);
    }
}
