using OnlineBci.Core.Signals;

namespace OnlineBci.Recordings.Bci2000;

/// <summary>Reads BCI2000's data files. Times are seconds from the first sample.</summary>
internal static class Bci2000Reader
{
    public static RecordingFormat Format { get; } = new("BCI2000", [".dat"], source => Bci2000Header.Recognises(source.Start), Open);

    private static Recording Open(RecordingSource source)
    {
        using var file = RecordingFile.Open(source.Path, buffered: false);
        var warnings = new List<string>();
        var header = Bci2000Header.Read(file, warnings);
        var (samples, left) = Math.DivRem(file.Length - header.Bytes, header.SampleBytes);
        if (samples == 0)
        {
            throw file.Damaged($"it holds no whole sample (a sample has {header.SampleBytes} bytes, and {left} follow the header)");
        }

        if (left > 0)
        {
            warnings.Add($"The last sample is cut short; its {left} bytes are left out.");
        }

        var fullPath = Path.GetFullPath(source.Path);
        var layout = new SignalLayout(Array.ConvertAll(header.Channels, channel => channel.Description), header.Rate);
        var blocks = new Timeline(header.Rate, samples, [new(0, 0)])
            .Read(header.Channels.Length, () => RecordingFile.Open(fullPath, buffered: false), data => Start(data, header));
        var signal = new RecordedSignal(Path.GetFileNameWithoutExtension(source.Path), "EEG", layout, () => blocks)
        {
            StateCues = StateCues.Read(file, header, samples, warnings),
        };
        return new(source.Path, [signal], [], warnings);
    }

    private static NextSamples Start(RecordingFile file, Bci2000Header header)
    {
        var window = new ByteWindow(file);
        var (size, read, _) = header.ValueType;
        var channels = header.Channels;
        long position = header.Bytes;
        return values =>
        {
            for (; !values.IsEmpty; values = values[channels.Length..], position += header.SampleBytes)
            {
                var stored = position + header.SampleBytes <= file.Length
                    ? window.At(position, header.SampleBytes)
                    : throw file.Damaged("it has shrunk since it was opened");
                for (var c = 0; c < channels.Length; c++)
                {
                    values[c] = (read(stored[(c * size)..]) - channels[c].Offset) * channels[c].Gain;
                }
            }
        };
    }
}
