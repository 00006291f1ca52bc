using System.Numerics.Tensors;

namespace OnlineBci.Recordings.BrainVision;

/// <summary>Reads BrainVision recordings. Times are seconds from the first sample.</summary>
internal static class BrainVisionReader
{
    public static RecordingFormat Format { get; } =
        new("BrainVision", BrainVisionFiles.HeaderExtensions, source => BrainVisionFiles.Of(source) is not null, Open)
        {
            Companions = [.. BrainVisionFiles.MarkerExtensions, ".eeg", ".dat"],
        };

    private static Recording Open(RecordingSource source)
    {
        var files = BrainVisionFiles.Of(source) ?? throw RecordingFile.Damaged(source.Path, "its header has gone");
        var info = files.Header;
        var warnings = new List<string>();
        var header = BrainVisionHeader.Read(info);
        using var data = RecordingFile.Open(files.FindData(warnings));
        var binary = info[IniFile.Common, "DataFormat"] is null
            ? info.Has("Binary Infos")
            : info.Choice(IniFile.Common, "DataFormat", "BINARY", "ASCII") == "BINARY";
        var (samples, start) = binary ? BinarySamples.Scan(data, info, header, warnings) : AsciiSamples.Scan(data, info, header, warnings);
        if (samples == 0)
        {
            throw data.Damaged($"it holds no whole sample of {header.Width} {(binary ? "binary values" : "plain numbers between spaces")}");
        }

        var (timeline, cues) = BrainVisionMarkers.Read(files.FindMarkers(warnings), samples, header.Layout.Rate, warnings);
        var dataPath = Path.GetFullPath(data.Path);
        var blocks = timeline.Read(header.Width, () => RecordingFile.Open(dataPath, buffered: false), file => Scaled(start(file), header));
        return new(source.Path, [new(Path.GetFileNameWithoutExtension(info.Path), "EEG", header.Layout, () => blocks)], cues, warnings);
    }

    private static NextSamples Scaled(NextSamples stored, BrainVisionHeader header) => values =>
    {
        stored(values);
        for (; !values.IsEmpty; values = values[header.Width..])
        {
            TensorPrimitives.Multiply(values[..header.Width], header.Resolutions, values);
        }
    };
}
