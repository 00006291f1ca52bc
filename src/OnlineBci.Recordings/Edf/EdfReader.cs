using System.Buffers.Binary;
using OnlineBci.Core.Signals;

namespace OnlineBci.Recordings.Edf;

/// <summary>Reads EDF, EDF+, BDF and BDF+ files. Times are seconds from the first sample.</summary>
internal static class EdfReader
{
    public static RecordingFormat Format { get; } = new("EDF, BDF", [".edf", ".bdf"], source => EdfHeader.Recognises(source.Start), Open);

    private static Recording Open(RecordingSource source)
    {
        using var file = RecordingFile.Open(source.Path);
        var warnings = new List<string>();
        var header = EdfHeader.Read(file, warnings);
        var (cues, segments) = EdfTimeline.Read(file, header, warnings);
        var fullPath = Path.GetFullPath(file.Path);
        var groups = header.Channels
            .Where(channel => !channel.HoldsAnnotations && channel.Samples > 0)
            .GroupBy(channel => channel.Samples, (_, channels) => channels.ToArray())
            .ToList();

        var signals = groups.ConvertAll(channels =>
        {
            var perRecord = channels[0].Samples;
            var rate = DataRecords.RateOf(perRecord, header.RecordSeconds);
            var layout = new SignalLayout(Array.ConvertAll(channels, channel => channel.Description), rate);
            var timeline = new Timeline(
                rate, header.Records * perRecord, segments.ConvertAll(s => new Segment(s.Record * perRecord, s.Time)), perRecord);
            return new RecordedSignal(
                DataRecords.SignalName(file.Path, rate, groups.Count),
                type: null,
                layout,
                () => timeline.Read(channels.Length, () => RecordingFile.Open(fullPath), data => Start(data, header, channels)));
        });
        return new Recording(file.Path, signals, cues, warnings);
    }

    private static NextSamples Start(RecordingFile file, EdfHeader header, EdfChannel[] channels)
    {
        // Some writers put a whole recording into one data record.
        var bytes = new byte[Math.Min(channels[0].Samples, Timeline.MaxBlockValues) * header.SampleBytes];
        var done = 0L;
        return values =>
        {
            while (!values.IsEmpty)
            {
                var (record, first) = Math.DivRem(done, channels[0].Samples);
                var count = (int)Math.Min(values.Length / channels.Length, channels[0].Samples - first);
                var stored = bytes.AsSpan(0, count * header.SampleBytes);
                for (var c = 0; c < channels.Length; c++)
                {
                    file.Read(header.PositionOf(record, channels[c]) + (first * header.SampleBytes), stored);
                    Scale(stored, header.SampleBytes, channels[c], values[c..], channels.Length);
                }

                values = values[(count * channels.Length)..];
                done += count;
            }
        };
    }

    private static void Scale(ReadOnlySpan<byte> stored, int sampleBytes, EdfChannel channel, Span<double> values, int stride)
    {
        for (var i = 0; i < stored.Length / sampleBytes; i++)
        {
            var bytes = stored[(i * sampleBytes)..];
            var digital = sampleBytes == 2
                ? BinaryPrimitives.ReadInt16LittleEndian(bytes)
                : BinaryPrimitives.ReadUInt16LittleEndian(bytes) | ((sbyte)bytes[2] << 16);
            values[i * stride] = channel.Offset + (channel.Gain * digital);
        }
    }
}
