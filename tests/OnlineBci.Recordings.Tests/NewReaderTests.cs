using OnlineBci.Core;
using OnlineBci.Core.Signals;

namespace OnlineBci.Recordings.Tests;

/// <summary>A format that the product lacks, written as a contributor would.</summary>
public sealed class NewReaderTests : IDisposable
{
    private readonly TempFolder _folder = new();

    [Fact]
    public void A_new_reader_streams_its_samples_in_blocks_with_their_times()
    {
        const int Samples = Timeline.MaxBlockValues;
        float[] stored = [.. Enumerable.Range(0, 2 * Samples).Select(i => i / 4f)];

        var signal = Open(stored).Eeg();

        Assert.Equal(stored.Select(value => (double)value), Values(signal));
        Assert.Equal([0, Samples / 2 / 250.0], signal.Read().Select(block => block.Times.Span[0]));
    }

    [Fact]
    public void It_refuses_a_file_without_a_whole_sample() =>
        Assert.Contains("holds no sample", Assert.Throws<InputException>(() => Open([1])).Message);

    public void Dispose() => _folder.Dispose();

    private Recording Open(float[] values)
    {
        var path = _folder.File("run.raw");
        File.WriteAllBytes(path, [.. "RAW1"u8, .. values.SelectMany(BitConverter.GetBytes)]);
        return RecordingFormats.Open(path, new(), [RawReader.Format, .. RecordingFormats.All]);
    }
}

/// <summary>The example of CONTRIBUTING.md.</summary>
internal static class RawReader
{
    private static readonly SignalLayout Layout = new([new("C3", "uV"), new("C4", "uV")], Rate: 250);

    public static RecordingFormat Format { get; } = new("Raw", [".raw"], source => source.Start.StartsWith(Signature), Open);

    private static ReadOnlySpan<byte> Signature => "RAW1"u8;

    private static Recording Open(RecordingSource source)
    {
        using var file = RecordingFile.Open(source.Path);
        var width = Layout.Channels.Count;
        var samples = (file.Length - Signature.Length) / (width * sizeof(float));
        var timeline = samples > 0 ? new Timeline(Layout.Rate, samples, [new(0, 0)]) : throw file.Damaged("it holds no sample");
        var blocks = timeline.Read(width, () => RecordingFile.Open(source.Path), Start);
        return new(source.Path, [new RecordedSignal("raw", "EEG", Layout, () => blocks)], cues: [], warnings: []);
    }

    private static NextSamples Start(RecordingFile file)
    {
        long position = Signature.Length;
        return values =>
        {
            var bytes = new byte[values.Length * sizeof(float)];
            file.Read(position, bytes);
            position += bytes.Length;
            NumberType.Of<float>().Convert(bytes, values);
        };
    }
}
