namespace OnlineBci.Recordings.Fif;

/// <summary>Reads on from buffer to buffer and from file to file, with one file open at a time.</summary>
/// <param name="parts">Each file, with the samples that it held when the recording was opened.</param>
/// <param name="width">The values in a stored sample.</param>
/// <param name="channels">Those of them that are wanted.</param>
internal sealed class FifSamples(IReadOnlyList<(string Path, long Samples)> parts, int width, FifChannel[] channels) : IDisposable
{
    private RecordingFile? _file;
    private FifTags? _tags;
    private byte[] _bytes = [];
    private int _part = -1;
    private long _leftInPart;
    private long _leftInBuffer;
    private long _position;

    public void Fill(Span<double> values)
    {
        while (!values.IsEmpty)
        {
            var buffer = CurrentBuffer();
            var numberBytes = buffer.NumberBytes;
            var sampleBytes = width * numberBytes;
            var count = (int)Math.Min(Math.Min(values.Length / channels.Length, Timeline.MaxBlockValues / width), _leftInBuffer);
            _bytes = _bytes.Length < count * sampleBytes ? new byte[count * sampleBytes] : _bytes;
            _file!.Read(_position, _bytes.AsSpan(0, count * sampleBytes));
            for (var i = 0; i < count; i++)
            {
                var sample = _bytes.AsSpan(i * sampleBytes, sampleBytes);
                for (var c = 0; c < channels.Length; c++)
                {
                    values[c] = channels[c].Gain * buffer.NumberAt(sample[(channels[c].Position * numberBytes)..]);
                }

                values = values[channels.Length..];
            }

            _position += count * sampleBytes;
            _leftInBuffer -= count;
            _leftInPart -= count;
        }
    }

    public void Dispose() => _file?.Dispose();

    private FifTags CurrentBuffer()
    {
        if (_tags is null || _leftInPart == 0)
        {
            _file?.Dispose();
            _file = RecordingFile.Open(parts[++_part].Path, buffered: false);
            _tags = new(_file);
            _leftInPart = parts[_part].Samples;
        }

        while (_leftInBuffer == 0)
        {
            if (!_tags.MoveNext())
            {
                throw _file!.Damaged("it has lost samples since it was opened");
            }

            if (_tags is { Kind: TagKind.Buffer, IsInRawData: true })
            {
                _position = _tags.Start;
                _leftInBuffer = Math.Min(_tags.Size / (width * _tags.NumberBytes), _leftInPart);
            }
        }

        return _tags;
    }
}
