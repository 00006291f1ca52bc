using System.Buffers.Binary;
using static OnlineBci.Recordings.DataRecords;

namespace OnlineBci.Recordings.Gdf;

/// <summary>The header of a GDF 1.x or 2.x file, checked against the file's length.</summary>
/// <param name="Version">Such as 2.2.</param>
/// <param name="Channels">In file order.</param>
/// <param name="DataStart">Where the first data record begins.</param>
/// <param name="RecordBytes">The size of a data record.</param>
/// <param name="RecordSeconds">The length of a data record.</param>
/// <param name="Records">The whole data records that can be read.</param>
/// <param name="Complete">Whether these are all that were declared. Only then can an event table follow.</param>
internal sealed record GdfHeader(
    double Version, List<GdfChannel> Channels, long DataStart, long RecordBytes, double RecordSeconds, long Records, bool Complete)
{
    private const int MaxChannels = 10_000;

    // The drafts of GDF 2 were numbered from 1.90.
    private const double FirstOfVersion2 = 1.9, FirstWithFloatDuration = 2.21;

    public long DataEnd => DataStart + (Records * RecordBytes);

    public static bool Recognises(ReadOnlySpan<byte> start) =>
        start.StartsWith("GDF "u8) && start is [_, _, _, _, >= (byte)'0' and <= (byte)'9', (byte)'.', ..];

    public static GdfHeader Read(RecordingFile file, ICollection<string> warnings)
    {
        // The positions of all fields are those of the GDF specification.
        ReadOnlySpan<byte> part = ReadPart(file, 0, PartBytes);
        var version = LenientText.Number(LenientText.Decode(part[4..8])) ?? throw file.Damaged("its version is no number");
        var version1 = version < FirstOfVersion2;
        var count = version1 ? BinaryPrimitives.ReadUInt32LittleEndian(part[252..]) : BinaryPrimitives.ReadUInt16LittleEndian(part[252..]);
        if (count is < 1 or > MaxChannels)
        {
            throw file.Damaged($"it has {count} channels, not from 1 to {MaxChannels}");
        }

        var channels = GdfChannel.ReadAll(file, ReadPart(file, PartBytes, (int)count * PartBytes), (int)count, version1, warnings);
        var dataStart = version1
            ? BinaryPrimitives.ReadInt64LittleEndian(part[184..])
            : BinaryPrimitives.ReadUInt16LittleEndian(part[184..]) * PartBytes;
        if (dataStart < (count + 1) * PartBytes || dataStart > file.Length)
        {
            throw file.Damaged($"a header of {dataStart} bytes does not fit {count} channels in a file of {file.Length} bytes");
        }

        var seconds = DurationOf(part[244..], version);
        if (seconds is not (>= MinRecordSeconds and < MaxRecordSeconds))
        {
            throw file.Damaged($"the duration of a data record is {seconds}, not from {MinRecordSeconds} to {MaxRecordSeconds} seconds");
        }

        var recordBytes = (channels[^1].EndBit + 7) / 8;
        var declared = BinaryPrimitives.ReadInt64LittleEndian(part[236..]);
        var records = CountRecords(file, file.Length - dataStart, recordBytes, declared, warnings);
        return new(version, channels, dataStart, recordBytes, seconds, records, records == declared);
    }

    // Some writers keep the fraction in later versions. Taken for a double, that is next to 0.
    private static double DurationOf(ReadOnlySpan<byte> field, double version) =>
        version >= FirstWithFloatDuration && BinaryPrimitives.ReadDoubleLittleEndian(field) is >= MinRecordSeconds and var seconds
            ? seconds
            : (double)BinaryPrimitives.ReadUInt32LittleEndian(field) / BinaryPrimitives.ReadUInt32LittleEndian(field[4..]);

    private static long CountRecords(RecordingFile file, long dataBytes, long recordBytes, long declared, ICollection<string> warnings)
    {
        // A recorder writes the count last, and leaves -1 or 0 if it is stopped before then.
        var present = RecordsIn(file, dataBytes, recordBytes);
        if (declared > 0 && declared <= present)
        {
            return declared;
        }

        warnings.Add($"The header gives {declared} data records and the file holds {present}, which are read. "
            + "The file is cut short or was not closed, so it lacks the cues, which GDF stores last.");
        return present;
    }
}
