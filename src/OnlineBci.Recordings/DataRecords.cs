namespace OnlineBci.Recordings;

/// <summary>What EDF and GDF share: a header in parts of one size, and then data records that hold some samples of each channel.</summary>
internal static class DataRecords
{
    /// <summary>The size of the header's fixed part, and also of each channel's share of the rest.</summary>
    public const int PartBytes = 256;

    /// <summary>The lengths of a record that EDF's eight characters can give without an exponent.</summary>
    public const double MinRecordSeconds = 1e-7, MaxRecordSeconds = 1e8;

    public static byte[] ReadPart(RecordingFile file, int start, int length) => file.Length >= start + length
        ? file.ReadStart(start + length)[start..]
        : throw file.Damaged($"it ends after {file.Length} bytes, inside a header of at least {start + length}");

    /// <summary>The whole records in the bytes after the header, which must be at least one.</summary>
    public static long RecordsIn(RecordingFile file, long dataBytes, long recordBytes) => recordBytes == 0 || recordBytes > dataBytes
        ? throw file.Damaged($"it holds no whole data record (a record has {recordBytes} bytes, and {dataBytes} follow the header)")
        : dataBytes / recordBytes;

    /// <summary>Rounding keeps 7 samples in 0.07 s at exactly 100 Hz.</summary>
    public static double RateOf(long samples, double recordSeconds) => Math.Round(samples / recordSeconds, 10);

    /// <summary>Channels of different rates form different signals, which then have their rate in their name.</summary>
    public static string SignalName(string path, double rate, int signals) =>
        Path.GetFileNameWithoutExtension(path) + (signals == 1 ? "" : FormattableString.Invariant($"-{rate:0.###}Hz"));

    public static string NoRangeWarning(string label) =>
        $"Channel '{label}' has no usable range, so its values are read as stored, without a unit.";
}
