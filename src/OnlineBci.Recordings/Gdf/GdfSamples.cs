using OnlineBci.Core.Signals;

namespace OnlineBci.Recordings.Gdf;

/// <summary>Reads the channels of one rate from the first sample on.</summary>
internal sealed class GdfSamples
{
    // Fewer samples at the bottom of the range may be a clipped artifact.
    private const int MinBreakSamples = 8;

    private readonly RecordingFile _file;
    private readonly GdfHeader _header;
    private readonly GdfChannel[] _channels;
    private readonly int[] _eeg;
    private readonly ByteWindow _window;
    private byte[] _buffer = [];
    private long _done;
    private bool _inBreak;

    public GdfSamples(RecordingFile file, GdfHeader header, GdfChannel[] channels, SignalLayout layout)
    {
        _file = file.Length >= header.DataEnd ? file : throw file.Damaged("it has shrunk since it was opened");
        _header = header;
        _channels = channels;
        _eeg = layout.ChannelsOf(ChannelKind.Eeg);
        _window = new(file);
    }

    private long PerRecord => _channels[0].Samples;

    public void Next(Span<double> values)
    {
        ReadStored(_done, values);
        for (; !values.IsEmpty; values = values[_channels.Length..], _done++)
        {
            // BioSig parts the runs of a session with missing values, which an integer channel stores as its least.
            _inBreak = IsAtBottom(values) && (_inBreak || StaysAtBottom(_done));
            for (var c = 0; c < _channels.Length; c++)
            {
                var channel = _channels[c];
                values[c] = _inBreak && IsLeast(values[c], channel) ? double.NaN : channel.Offset + (channel.Gain * values[c]);
            }
        }
    }

    private static bool IsLeast(double stored, GdfChannel channel) =>
        stored < 0 && (stored == channel.DigitalMin || stored == channel.Type.Least);

    private bool IsAtBottom(ReadOnlySpan<double> sample)
    {
        foreach (var c in _eeg)
        {
            if (!IsLeast(sample[c], _channels[c]))
            {
                return false;
            }
        }

        return _eeg.Length > 1;
    }

    private bool StaysAtBottom(long first)
    {
        if (first + MinBreakSamples > _header.Records * PerRecord)
        {
            return false;
        }

        var ahead = new double[MinBreakSamples * _channels.Length];
        ReadStored(first, ahead);
        return Enumerable.Range(0, MinBreakSamples).All(i => IsAtBottom(ahead.AsSpan(i * _channels.Length)));
    }

    private void ReadStored(long sample, Span<double> values)
    {
        var width = _channels.Length;
        while (!values.IsEmpty)
        {
            var (record, first) = Math.DivRem(sample, PerRecord);
            var count = (int)Math.Min(values.Length / width, PerRecord - first);
            for (var c = 0; c < width; c++)
            {
                var type = _channels[c].Type;
                var (start, skipped) = Math.DivRem(_channels[c].FirstBit + (first * type.Bits), 8);
                var bytes = Bytes(record, start, ((int)skipped + (count * type.Bits) + 7) / 8);
                for (var i = 0; i < count; i++)
                {
                    values[(i * width) + c] = type.Read(bytes, (int)skipped + (i * type.Bits));
                }
            }

            values = values[(count * width)..];
            sample += count;
        }
    }

    // A record may hold one sample, or the whole recording.
    private ReadOnlySpan<byte> Bytes(long record, long start, int count)
    {
        var position = _header.DataStart + (record * _header.RecordBytes);
        if (_header.RecordBytes <= ByteWindow.DefaultSize)
        {
            return _window.At(position, (int)_header.RecordBytes).Slice((int)start, count);
        }

        _buffer = _buffer.Length < count ? new byte[count] : _buffer;
        _file.Read(position + start, _buffer.AsSpan(0, count));
        return _buffer.AsSpan(0, count);
    }
}
