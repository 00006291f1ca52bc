using OnlineBci.Core.Signals;

namespace OnlineBci.Recordings.Gdf;

/// <summary>Reads GDF 1.x and 2.x files. Times are seconds from the first sample.</summary>
internal static class GdfReader
{
    public static RecordingFormat Format { get; } = new("GDF", [".gdf"], source => GdfHeader.Recognises(source.Start), Open);

    private static Recording Open(RecordingSource source)
    {
        using var file = RecordingFile.Open(source.Path);
        var warnings = new List<string>();
        var header = GdfHeader.Read(file, warnings);
        var events = GdfEvents.Read(file, header, warnings);
        var fullPath = Path.GetFullPath(source.Path);
        var groups = header.Channels
            .Where(channel => channel.Samples > 0)
            .GroupBy(channel => channel.Samples, (_, channels) => channels.ToArray())
            .ToList();

        var signals = groups.ConvertAll(channels =>
        {
            var rate = DataRecords.RateOf(channels[0].Samples, header.RecordSeconds);
            var layout = new SignalLayout(Array.ConvertAll(channels, channel => channel.Description), rate);
            var timeline = new Timeline(rate, header.Records * channels[0].Samples, [new(0, 0)]);
            return new RecordedSignal(
                DataRecords.SignalName(source.Path, rate, groups.Count),
                type: null,
                layout,
                () => timeline.Read(
                    channels.Length,
                    () => RecordingFile.Open(fullPath, buffered: false),
                    data => new GdfSamples(data, header, channels, layout).Next));
        });
        var rejected = RejectedTrials.In(events, header.Records * header.RecordSeconds);
        return new(source.Path, signals, events.Select(one => one.ToCue()).Concat(rejected), warnings);
    }
}
