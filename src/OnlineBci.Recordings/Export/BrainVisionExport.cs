using System.Buffers.Binary;
using OnlineBci.Core;
using OnlineBci.Core.Signals;
using OnlineBci.Recordings.Files;
using static System.FormattableString;

namespace OnlineBci.Recordings.Export;

/// <summary>Writes BrainVision's three files, with multiplexed 32-bit floats.</summary>
internal sealed class BrainVisionExport(string path, Drafts drafts)
{
    private const string Microvolts = "µV";

    // Only dates can give a gap's length, and a recording has none of its own.
    private static readonly DateTime NominalStart = new(2000, 1, 1);

    private readonly Stream _data = drafts.Create(Path.ChangeExtension(path, ".eeg"));
    private readonly Stream _markers = drafts.Create(Path.ChangeExtension(path, ".vmrk"));
    private readonly Stream _header = drafts.Create(path);
    private readonly string _stem = Path.GetFileNameWithoutExtension(path);

    /// <returns>What turns a time of the source into seconds from the new file's first sample.</returns>
    public Func<double, double> Write(ExportSource source)
    {
        var layout = source.Signal.Layout;
        var kinds = layout.Kinds();
        var names = layout.ChannelNames();
        bool LacksUnit(int i) => kinds[i] == ChannelKind.Eeg && string.IsNullOrWhiteSpace(layout.Channels[i].Unit);
        string UnitOf(string unit, int i) => VoltageUnit.ToMicrovolts(unit) is not null || LacksUnit(i) ? Microvolts
            : string.IsNullOrWhiteSpace(unit) ? "n/a" : OneLine(unit);

        var written = layout with
        { Channels = [.. layout.Channels.Select((c, i) => new SignalChannel(OneLine(names[i]), UnitOf(c.Unit, i)))] };
        source.CompareWith(written);
        source.Note("These channels have no unit, and their values are declared as µV", names.Where((_, i) => LacksUnit(i)));
        WriteHeader(written);
        WriteMarkers(source, source.CuesBeside(written));
        WriteData(source, [.. layout.Channels.Select(channel => VoltageUnit.ToMicrovolts(channel.Unit) ?? 1)]);
        return time => source.Timeline.TimeOf(source.PlaceOf(time).Sample) + source.PlaceOf(time).Offset;
    }

    private static string OneLine(string text) => text.ReplaceLineEndings(" ");

    private static string Field(string text) => OneLine(text).Replace(",", @"\1", StringComparison.Ordinal);

    private static string DateOf(Segment segment) => segment.Time < (DateTime.MaxValue - NominalStart).TotalSeconds
        ? Invariant($"{NominalStart.AddMicroseconds(Math.Round(segment.Time * 1e6)):yyyyMMddHHmmssffffff}")
        : throw new InputException("The recording has a gap of thousands of years, which BrainVision cannot hold. Write an .xdf file.");

    private void WriteHeader(SignalLayout layout)
    {
        using var text = AtomicFile.TextOn(_header);
        text.WriteLine(Invariant($"""
            Brain Vision Data Exchange Header File Version 1.0

            [Common Infos]
            Codepage=UTF-8
            DataFile={_stem}.eeg
            MarkerFile={_stem}.vmrk
            DataFormat=BINARY
            DataOrientation=MULTIPLEXED
            NumberOfChannels={layout.Channels.Count}
            SamplingInterval={1e6 / layout.Rate}

            [Binary Infos]
            BinaryFormat=IEEE_FLOAT_32

            [Channel Infos]
            """));
        foreach (var (index, channel) in layout.Channels.Index())
        {
            text.WriteLine($"Ch{index + 1}={Field(channel.Label)},,1,{Field(channel.Unit)}");
        }
    }

    private void WriteMarkers(ExportSource source, List<Cue> cues)
    {
        var timeline = source.Timeline;
        var markers = timeline.Segments is [_] ? [] : timeline.Segments.ConvertAll(
            segment => (Sample: segment.First, Line: $"New Segment,,{segment.First + 1},1,0,{DateOf(segment)}"));
        var outside = new List<string>();
        var moved = new List<string>();
        foreach (var cue in cues)
        {
            var place = source.PlaceOf(cue.Time);
            var steps = Math.Round(place.Offset * timeline.Rate);
            if (steps < 0 || place.Sample + Math.Min(steps, 1) >= timeline.Samples)
            {
                outside.Add(cue.Label);
                continue;
            }

            var sample = place.Sample + (steps > 0 ? 1 : 0);
            if (Math.Abs(timeline.TimeOf(sample) - timeline.TimeOf(place.Sample) - place.Offset) * timeline.Rate > 1)
            {
                moved.Add(cue.Label);
            }

            var name = HasType(cue) ? string.Join(',', cue.Label.Split('/', 2).Select(Field)) : $"Comment,{Field(cue.Label)}";
            markers.Add((sample, $"{name},{sample + 1},{(long)Math.Round(cue.Duration * timeline.Rate)},0"));
        }

        source.Note("Cues outside the samples are left out", outside);
        source.Note("Cues inside a gap move to its end", moved);
        source.Note("Markers need a type, so these cues become Comment/NAME", cues.Where(cue => !HasType(cue)).Select(cue => cue.Label));

        using var text = AtomicFile.TextOn(_markers);
        text.WriteLine($"""
            Brain Vision Data Exchange Marker File, Version 1.0

            [Common Infos]
            Codepage=UTF-8
            DataFile={_stem}.eeg

            [Marker Infos]
            """);
        foreach (var (index, marker) in markers.OrderBy(marker => marker.Sample).Index())
        {
            text.WriteLine($"Mk{index + 1}={marker.Line}");
        }

        static bool HasType(Cue cue) =>
            cue.Label.Split('/', 2) is [[_, ..] type, [_, ..]] && !type.Equals("New Segment", StringComparison.OrdinalIgnoreCase);
    }

    private void WriteData(ExportSource source, double[] gains)
    {
        const double LargestExactWhole = 1 << 24;
        source.Note(
            "32-bit floats keep only 7 digits of these channels",
            source.Signal.Layout.ChannelNames().Where((_, c) => source.Ranges[c].Most > LargestExactWhole && !source.FitsSingle));
        var sample = new byte[gains.Length * sizeof(float)];
        foreach (var block in source.Read())
        {
            for (var values = block.Values.Span; !values.IsEmpty; values = values[gains.Length..])
            {
                for (var c = 0; c < gains.Length; c++)
                {
                    BinaryPrimitives.WriteSingleLittleEndian(sample.AsSpan(c * sizeof(float)), (float)(values[c] * gains[c]));
                }

                _data.Write(sample);
            }
        }
    }
}
