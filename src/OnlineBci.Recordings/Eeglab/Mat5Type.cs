namespace OnlineBci.Recordings.Eeglab;

/// <summary>How the bytes of a MAT 5 element are stored. It may be narrower than the array's class.</summary>
internal enum Mat5Type
{
    Int8 = 1,
    UInt8 = 2,
    Int16 = 3,
    UInt16 = 4,
    Int32 = 5,
    UInt32 = 6,
    Single = 7,
    Double = 9,
    Int64 = 12,
    UInt64 = 13,
    Matrix = 14,
    Compressed = 15,
    Utf8 = 16,
    Utf16 = 17,
    Utf32 = 18,
}

/// <summary>Decodes the numbers of each <see cref="Mat5Type"/>.</summary>
internal static class Mat5Numbers
{
    private static readonly Dictionary<Mat5Type, NumberType> Numbers = new()
    {
        [Mat5Type.Int8] = NumberType.Of<sbyte>(),
        [Mat5Type.UInt8] = NumberType.Of<byte>(),
        [Mat5Type.Int16] = NumberType.Of<short>(),
        [Mat5Type.UInt16] = NumberType.Of<ushort>(),
        [Mat5Type.Int32] = NumberType.Of<int>(),
        [Mat5Type.UInt32] = NumberType.Of<uint>(),
        [Mat5Type.Int64] = NumberType.Of<long>(),
        [Mat5Type.UInt64] = NumberType.Of<ulong>(),
        [Mat5Type.Single] = NumberType.Of<float>(),
        [Mat5Type.Double] = NumberType.Of<double>(),
    };

    /// <summary>The bytes of one number; 0 for the other types.</summary>
    public static int Size(this Mat5Type type) => Numbers.GetValueOrDefault(type)?.Bytes ?? 0;

    /// <summary>Swaps the bytes in place, if they need it.</summary>
    public static void Decode(this Mat5Type type, bool bigEndian, Span<byte> bytes, Span<double> values)
    {
        var size = type.Size();
        for (var i = 0; bigEndian == BitConverter.IsLittleEndian && i < bytes.Length; i += size)
        {
            bytes.Slice(i, size).Reverse();
        }

        Numbers[type].Convert(bytes, values);
    }
}
