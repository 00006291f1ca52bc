using System.Buffers.Binary;
using OnlineBci.Core.Signals;

namespace OnlineBci.Recordings.Gdf;

/// <summary>One of the channels that a GDF header lists.</summary>
/// <param name="Description">The label and the unit.</param>
/// <param name="Type">How a sample is stored.</param>
/// <param name="FirstBit">Where its samples begin within a data record.</param>
/// <param name="Samples">Its samples in each data record; 0 if it is sampled now and then, into the event table.</param>
/// <param name="DigitalMin">The least value that it is meant to store.</param>
/// <param name="Gain">The physical size of one digital step.</param>
/// <param name="Offset">The physical value of digital 0.</param>
internal sealed record GdfChannel(
    SignalChannel Description, GdfSampleType Type, long FirstBit, long Samples, double DigitalMin, double Gain = 1, double Offset = 0)
{
    // A unit's code in ISO/IEEE 11073 has the decimal prefix in its lowest five bits.
    private const int PrefixMask = 31, Dimensionless = 512, Percent = 544, Volt = 4256, Celsius = 6048;
    private const int Milli = 18, Micro = 19, Nano = 20;

    public long EndBit => FirstBit + (Samples * Type.Bits);

    public static List<GdfChannel> ReadAll(RecordingFile file, byte[] part, int count, bool version1, ICollection<string> warnings)
    {
        var channels = new List<GdfChannel>();
        for (var index = 0; index < count; index++)
        {
            // The header lists one field for all channels, then the next field. Positions and widths are those of the specification.
            ReadOnlySpan<byte> Field(int start, int width) => part.AsSpan((start * count) + (index * width), width);
            double Physical(int start) => BinaryPrimitives.ReadDoubleLittleEndian(Field(start, 8));
            double Digital(int start) => version1 ? BinaryPrimitives.ReadInt64LittleEndian(Field(start, 8)) : Physical(start);

            var label = Text(Field(0, 16));
            var unit = version1 ? Text(Field(96, 8)) : UnitOf(BinaryPrimitives.ReadUInt16LittleEndian(Field(102, 2)), Text(Field(96, 6)));
            var samples = BinaryPrimitives.ReadUInt32LittleEndian(Field(216, 4));
            var code = BinaryPrimitives.ReadUInt32LittleEndian(Field(220, 4));
            var type = GdfSampleType.Of(code) ?? throw file.Damaged($"channel '{label}' has the sample type {code}, which GDF lacks");
            var channel = new GdfChannel(new(label), type, channels is [.., var last] ? last.EndBit : 0, samples, Digital(120));

            // Halves keep the whole range of a double from overflowing.
            var gain = ((Physical(112) / 2) - (Physical(104) / 2)) / ((Digital(128) / 2) - (Digital(120) / 2));
            var offset = Physical(104) - (gain * Digital(120));
            if (gain != 0 && double.IsFinite(gain) && double.IsFinite(offset))
            {
                channel = channel with { Description = new(label, unit), Gain = gain, Offset = offset };
            }
            else if (Physical(104).Equals(Digital(120)) && Physical(112).Equals(Digital(128)))
            {
                channel = channel with { Description = new(label, unit) };
            }
            else if (samples > 0)
            {
                warnings.Add(DataRecords.NoRangeWarning(label));
            }

            if (samples == 0)
            {
                warnings.Add($"Channel '{label}' has no regular samples, and is left out.");
            }

            channels.Add(channel);
        }

        return channels;
    }

    // Writers in C leave anything after the closing zero.
    private static string Text(ReadOnlySpan<byte> bytes) =>
        LenientText.Decode(bytes.IndexOf((byte)0) is >= 0 and var end ? bytes[..end] : bytes).Trim();

    private static string UnitOf(int code, string text) => (code & ~PrefixMask, code & PrefixMask) switch
    {
        (Volt, 0) => "V",
        (Volt, Milli) => "mV",
        (Volt, Micro) => "µV",
        (Volt, Nano) => "nV",
        (Percent, 0) => "%",
        (Celsius, 0) => "°C",
        (0 or Dimensionless, _) => text,
        _ => text.Length > 0 ? text : $"unit {code}",
    };
}
