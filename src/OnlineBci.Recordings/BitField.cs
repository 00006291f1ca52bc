namespace OnlineBci.Recordings;

/// <summary>Reads little-endian numbers that need not begin or end with a byte.</summary>
internal static class BitField
{
    /// <summary>The unsigned number in 1 to 64 bits. Each byte's lowest bit comes first.</summary>
    public static ulong Read(ReadOnlySpan<byte> bytes, int firstBit, int bits)
    {
        var (index, skipped) = Math.DivRem(firstBit, 8);
        var value = (ulong)bytes[index] >> skipped;
        for (var taken = 8 - skipped; taken < bits; taken += 8)
        {
            value |= (ulong)bytes[++index] << taken;
        }

        return value & (ulong.MaxValue >> (64 - bits));
    }
}
