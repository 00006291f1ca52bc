using System.Globalization;
using OnlineBci.Core.Signals;
using static OnlineBci.Recordings.DataRecords;
using static OnlineBci.Recordings.LenientText;

namespace OnlineBci.Recordings.Edf;

/// <summary>One of the signals that an EDF header lists.</summary>
/// <param name="Description">The label and the unit.</param>
/// <param name="Start">Where its samples begin within a data record, in bytes.</param>
/// <param name="Samples">Its samples in each data record.</param>
/// <param name="Gain">The physical size of one digital step.</param>
/// <param name="Offset">The physical value of digital 0.</param>
internal sealed record EdfChannel(SignalChannel Description, long Start, int Samples, double Gain = 1, double Offset = 0)
{
    public bool HoldsAnnotations => Description.Label is "EDF Annotations" or "BDF Annotations";
}

/// <summary>The header of an EDF, EDF+, BDF or BDF+ file, checked against the file's length.</summary>
/// <param name="Channels">The signals in file order, annotations included.</param>
/// <param name="Records">The whole data records that can be read.</param>
/// <param name="RecordSeconds">The length of a data record.</param>
/// <param name="Discontinuous">Whether the file is EDF+D or BDF+D, whose records may have gaps between them.</param>
/// <param name="SampleBytes">2 in EDF, 3 in BDF.</param>
internal sealed record EdfHeader(
    IReadOnlyList<EdfChannel> Channels, long Records, double RecordSeconds, bool Discontinuous, int SampleBytes)
{
    private readonly long _recordBytes = RecordBytes(Channels, SampleBytes);

    public static bool Recognises(ReadOnlySpan<byte> start) => start.Length >= 8 && (Text(start[..8]) == "0" || IsBdf(start));

    public static EdfHeader Read(RecordingFile file, ICollection<string> warnings)
    {
        var fixedPart = ReadPart(file, 0, PartBytes);

        // The positions and widths of all fields are those of the EDF specification.
        string Field(int start, int width) => Text(fixedPart.AsSpan(start, width));

        var count = Whole(file, Field(252, 4), "the number of signals", least: 1);
        var sampleBytes = IsBdf(fixedPart) ? 3 : 2;
        var channels = ReadChannels(file, count, sampleBytes, warnings);
        var seconds = Number(Field(244, 8));
        if (seconds is not (>= MinRecordSeconds and < MaxRecordSeconds) && !channels.TrueForAll(channel => channel.HoldsAnnotations))
        {
            throw file.Damaged($"the duration of a data record is '{Field(244, 8)}', not a positive number of seconds");
        }

        var declared = Whole(file, Field(236, 8), "the number of data records", least: -1);
        var records = CountRecords(file, count, RecordBytes(channels, sampleBytes), declared, warnings);
        return new(channels, records, seconds ?? 0, Field(192, 5) is "EDF+D" or "BDF+D", sampleBytes);
    }

    /// <summary>A field without its padding.</summary>
    public static string Text(ReadOnlySpan<byte> bytes) => Decode(bytes).Trim(' ', '\0');

    /// <summary>Where in the file a channel's samples of one record begin.</summary>
    public long PositionOf(long record, EdfChannel channel) =>
        (PartBytes * (Channels.Count + 1L)) + (record * _recordBytes) + channel.Start;

    private static bool IsBdf(ReadOnlySpan<byte> start) => start[0] == 0xFF && start[1..].StartsWith("BIOSEMI"u8);

    private static long RecordBytes(IEnumerable<EdfChannel> channels, int sampleBytes) =>
        channels.Sum(channel => (long)channel.Samples * sampleBytes);

    private static List<EdfChannel> ReadChannels(RecordingFile file, int count, int sampleBytes, ICollection<string> warnings)
    {
        var part = ReadPart(file, PartBytes, count * PartBytes);
        var channels = new List<EdfChannel>();
        var position = 0L;
        for (var index = 0; index < count; index++)
        {
            // The header lists one field for all signals, then the next field.
            string Field(int start, int width) => Text(part.AsSpan((start * count) + (index * width), width));

            var label = Field(0, 16);
            var samples = Whole(file, Field(216, 8), $"the number of samples of '{label}' in a record", least: 0);
            var physicalMin = Number(Field(104, 8));
            var digitalMin = Number(Field(120, 8));
            var gain = (Number(Field(112, 8)) - physicalMin) / (Number(Field(128, 8)) - digitalMin) ?? double.NaN;
            var offset = physicalMin - (gain * digitalMin) ?? double.NaN;
            var channel = new EdfChannel(new(label), position, samples);

            // BioSemi's Status holds bits, whatever range the header gives it.
            const int BdfSteps = 1 << 24;
            var scaled = !channel.HoldsAnnotations && !(sampleBytes == 3 && ChannelLabels.Key(label) == "STATUS");
            if (scaled && gain != 0 && double.IsFinite((Math.Abs(gain) * BdfSteps) + Math.Abs(offset)))
            {
                channel = channel with { Description = new(label, Field(96, 8)), Gain = gain, Offset = offset };
            }
            else if (scaled)
            {
                warnings.Add(NoRangeWarning(label));
            }

            channels.Add(channel);
            position += (long)samples * sampleBytes;
        }

        return channels;
    }

    private static long CountRecords(RecordingFile file, int channels, long recordBytes, int declared, ICollection<string> warnings)
    {
        var dataBytes = file.Length - (PartBytes * (channels + 1L));
        var present = RecordsIn(file, dataBytes, recordBytes);

        // A recorder writes the count last, and leaves -1 or 0 if it is stopped before then.
        var records = declared > 0 ? Math.Min(declared, present) : present;
        if (declared != present)
        {
            warnings.Add($"The header gives {declared} data records and the file holds {present}; {records} are read.");
        }

        if (dataBytes % recordBytes != 0)
        {
            warnings.Add($"The last data record is cut short; its {dataBytes % recordBytes} bytes are left out.");
        }

        return records;
    }

    private static int Whole(RecordingFile file, string text, string what, int least) =>
        int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out var value) && value >= least
            ? value
            : throw file.Damaged($"{what} is '{text}', not a whole number of {least} or more");
}
