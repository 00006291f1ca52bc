using System.Buffers.Binary;
using OnlineBci.Core.Signals;

namespace OnlineBci.Recordings.Edf;

/// <summary>Reads EDF, EDF+, BDF and BDF+ files. Times are seconds from the first sample.</summary>
internal static class EdfReader
{
    /// <summary>Bounds the buffer, since some writers put a whole recording into one data record.</summary>
    private const int MaxBlockValues = 1 << 16;

    public static RecordingFormat Format { get; } = new("EDF, BDF", [".edf", ".bdf"], source => EdfHeader.Recognises(source.Start), Open);

    private static Recording Open(RecordingSource source)
    {
        using var file = RecordingFile.Open(source.Path);
        var warnings = new List<string>();
        var header = EdfHeader.Read(file, warnings);
        var timeline = EdfTimeline.Read(file, header, warnings);
        var (stem, fullPath) = (Path.GetFileNameWithoutExtension(file.Path), Path.GetFullPath(file.Path));
        var groups = header.Channels
            .Where(channel => !channel.HoldsAnnotations && channel.Samples > 0)
            .GroupBy(channel => channel.Samples, (_, channels) => channels.ToArray())
            .ToList();

        var signals = groups.ConvertAll(channels =>
        {
            // Rounding keeps 7 samples in 0.07 s at exactly 100 Hz.
            var rate = Math.Round(channels[0].Samples / header.RecordSeconds, 10);
            var layout = new SignalLayout(Array.ConvertAll(channels, channel => channel.Description), rate);
            return new RecordedSignal(
                groups.Count == 1 ? stem : FormattableString.Invariant($"{stem}-{rate:0.###}Hz"),
                layout.Channels.Any(channel => ChannelKinds.Of(channel) == ChannelKind.Eeg) ? "EEG" : "Misc",
                layout,
                () => ReadBlocks(fullPath, header, timeline, channels, rate));
        });
        return new Recording(file.Path, signals, timeline.Cues, warnings);
    }

    private static IEnumerable<SampleBlock> ReadBlocks(
        string path, EdfHeader header, EdfTimeline timeline, EdfChannel[] channels, double rate)
    {
        using var file = RecordingFile.Open(path);
        var perRecord = channels[0].Samples;
        var capacity = Math.Min(perRecord, MaxBlockValues / channels.Length);
        var (values, times) = (new double[capacity * channels.Length], new double[capacity]);
        var bytes = new byte[capacity * header.SampleBytes];
        var (start, sinceStart) = (0.0, 0L);
        for (var record = 0L; record < header.Records; record++)
        {
            var afterGap = timeline.Resumptions.TryGetValue(record, out var resumption);
            if (afterGap)
            {
                (start, sinceStart) = (resumption, 0);
            }

            for (var first = 0; first < perRecord; first += capacity)
            {
                var count = Math.Min(capacity, perRecord - first);
                for (var c = 0; c < channels.Length; c++)
                {
                    var stored = bytes.AsSpan(0, count * header.SampleBytes);
                    file.Read(header.PositionOf(record, channels[c]) + (first * header.SampleBytes), stored);
                    Scale(stored, header.SampleBytes, channels[c], values.AsSpan(c), channels.Length);
                }

                for (var i = 0; i < count; i++)
                {
                    times[i] = start + (sinceStart++ / rate);
                }

                yield return new(values.AsMemory(0, count * channels.Length), times.AsMemory(0, count), afterGap && first == 0);
            }
        }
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
