using OnlineBci.Core.Signals;

namespace OnlineBci.Recordings.BrainVision;

/// <summary>Reads BrainVision recordings. Times are seconds from the first sample.</summary>
internal static class BrainVisionReader
{
    private const int MaxBlockValues = 1 << 16;

    public static RecordingFormat Format { get; } =
        new("BrainVision", [".vhdr"], source => BrainVisionFiles.Of(source) is not null, Open) { Companions = [".vmrk", ".eeg"] };

    private static Recording Open(RecordingSource source)
    {
        var files = BrainVisionFiles.Of(source) ?? throw RecordingFile.Damaged(source.Path, "its header has gone");
        var (info, warnings) = (files.Header, new List<string>());
        var header = BrainVisionHeader.Read(info);
        using var data = RecordingFile.Open(files.FindData(warnings));
        var binary = info[InfoFile.Common, "DataFormat"] is null
            ? info.Has("Binary Infos")
            : info.Choice(InfoFile.Common, "DataFormat", "BINARY", "ASCII") == "BINARY";
        var store = binary ? BinarySamples.Survey(data, info, header, warnings) : AsciiSamples.Survey(data, info, header, warnings);
        if (store.Samples == 0)
        {
            throw data.Damaged($"it holds no whole sample of {header.Width} {(binary ? "binary values" : "plain numbers between spaces")}");
        }

        var timeline = BrainVisionTimeline.Read(files.FindMarkers(warnings), store.Samples, header.Layout.Rate, warnings);
        var dataPath = Path.GetFullPath(data.Path);
        var signal = new RecordedSignal(
            Path.GetFileNameWithoutExtension(info.Path),
            "EEG",
            header.Layout,
            () => ReadBlocks(dataPath, header, store, timeline.Segments));
        return new(source.Path, [signal], timeline.Cues, warnings);
    }

    private static IEnumerable<SampleBlock> ReadBlocks(
        string path, BrainVisionHeader header, SampleStore store, IReadOnlyList<Segment> segments)
    {
        using var file = RecordingFile.Open(path, buffered: false);
        var next = store.Start(file);
        var capacity = (int)Math.Min(store.Samples, MaxBlockValues / header.Width);
        var (values, times) = (new double[capacity * header.Width], new double[capacity]);
        for (var index = 0; index < segments.Count; index++)
        {
            var (segment, end) = (segments[index], index + 1 < segments.Count ? segments[index + 1].First : store.Samples);
            for (var first = segment.First; first < end; first += capacity)
            {
                var count = (int)Math.Min(capacity, end - first);
                next(values.AsSpan(0, count * header.Width));
                for (var i = 0; i < count; i++)
                {
                    times[i] = segment.Time + ((first + i - segment.First) / header.Layout.Rate);
                    for (var c = 0; c < header.Width; c++)
                    {
                        values[(i * header.Width) + c] *= header.Resolutions[c];
                    }
                }

                yield return new(values.AsMemory(0, count * header.Width), times.AsMemory(0, count), index > 0 && first == segment.First);
            }
        }
    }
}
