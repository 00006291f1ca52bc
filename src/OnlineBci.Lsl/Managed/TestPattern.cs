using System.Globalization;
using System.Runtime.InteropServices;

namespace OnlineBci.Lsl.Managed;

/// <summary>The two made-up samples that open every feed and prove that both ends encode alike. LSL fixes every number.</summary>
internal static class TestPattern
{
    public const double Stamp = 123456.789;

    /// <summary>The numbers of each pattern, or for a string stream its texts.</summary>
    public static (byte[] Numbers, string[] Texts)[] For(StreamInfo info) => [Make(info, 4), Make(info, 2)];

    private static (byte[], string[]) Make(StreamInfo info, int offset)
    {
        var values = new long[info.ChannelCount];
        for (var k = 0; k < values.Length; k++)
        {
            long seed = k + offset;
            var magnitude = info.Format switch
            {
                ChannelFormat.Float32 => seed,
                ChannelFormat.Double64 => seed + 16777217,
                ChannelFormat.String => k + 10,
                ChannelFormat.Int32 => (seed + 65537) % int.MaxValue,
                ChannelFormat.Int16 => (seed + 257) % short.MaxValue,
                ChannelFormat.Int8 => (seed + 1) % sbyte.MaxValue,
                _ => seed + 2147483649,
            };
            values[k] = k % 2 == 0 ? magnitude : -magnitude;
        }

        if (info.Format == ChannelFormat.String)
        {
            return ([], Array.ConvertAll(values, value => value.ToString(CultureInfo.InvariantCulture)));
        }

        var numbers = new byte[values.Length * info.Format.ValueBytes()];
        SampleValues.ToNumbers(MemoryMarshal.AsBytes(values.AsSpan()), [], ChannelFormat.Int64, numbers, info.Format);
        return (numbers, []);
    }
}
