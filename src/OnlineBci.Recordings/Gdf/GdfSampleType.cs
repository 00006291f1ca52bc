using System.Buffers.Binary;

namespace OnlineBci.Recordings.Gdf;

/// <summary>How a channel stores a sample: little-endian, and packed without padding where it is no whole number of bytes.</summary>
internal readonly record struct GdfSampleType(int Bits, bool Signed, bool Floating = false)
{
    // The code of an integer of any width is one of these plus its bits.
    private const int SignedBase = 255, UnsignedBase = 511;

    /// <summary>The least value of a signed integer; NaN for the other types.</summary>
    public double Least => Signed && !Floating ? -Math.ScaleB(1, Bits - 1) : double.NaN;

    /// <summary>Null if GDF has no such type.</summary>
    public static GdfSampleType? Of(uint code) => code switch
    {
        0 => new(8, Signed: true),
        >= 1 and <= 8 => new(8 << (((int)code - 1) / 2), Signed: code % 2 == 1),
        >= 16 and <= 18 => new(32 << ((int)code - 16), Signed: true, Floating: true),
        > SignedBase and <= SignedBase + 64 => new((int)code - SignedBase, Signed: true),
        > UnsignedBase and <= UnsignedBase + 64 => new((int)code - UnsignedBase, Signed: false),
        _ => null,
    };

    /// <summary>The sample that begins at a bit of these bytes.</summary>
    public double Read(ReadOnlySpan<byte> bytes, int bit)
    {
        var start = bytes[(bit / 8)..];
        return (Floating, Bits, bit % 8) switch
        {
            (false, 16, 0) when Signed => BinaryPrimitives.ReadInt16LittleEndian(start),
            (true, 32, 0) => BinaryPrimitives.ReadSingleLittleEndian(start),
            (true, 64, 0) => BinaryPrimitives.ReadDoubleLittleEndian(start),
            (true, 32, _) => BitConverter.UInt32BitsToSingle((uint)BitField.Read(bytes, bit, Bits)),
            (true, 64, _) => BitConverter.UInt64BitsToDouble(BitField.Read(bytes, bit, Bits)),
            (true, _, _) => Quadruple(BitField.Read(bytes, bit + 64, 64), BitField.Read(bytes, bit, 64)),
            _ when Signed => (double)((long)(BitField.Read(bytes, bit, Bits) << (64 - Bits)) >> (64 - Bits)),
            _ => (double)BitField.Read(bytes, bit, Bits),
        };
    }

    // IEEE 754 binary128: a sign, 15 bits of exponent and 112 of fraction.
    private static double Quadruple(ulong high, ulong low)
    {
        const int HighFractionBits = 48, FractionBits = 112, NotFinite = 0x7FFF, Bias = 16383;
        var exponent = (int)(high >> HighFractionBits) & NotFinite;
        var fraction = Math.ScaleB(high & ((1UL << HighFractionBits) - 1), -HighFractionBits) + Math.ScaleB(low, -FractionBits);
        var size = exponent == NotFinite ? double.NaN : Math.ScaleB(1 + fraction, exponent - Bias);
        return (long)high < 0 ? -size : size;
    }
}
