using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;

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
    /// <summary>The bytes of one number; 0 for the other types.</summary>
    public static int Size(this Mat5Type type) => type switch
    {
        Mat5Type.Int8 or Mat5Type.UInt8 => 1,
        Mat5Type.Int16 or Mat5Type.UInt16 => 2,
        Mat5Type.Int32 or Mat5Type.UInt32 or Mat5Type.Single => 4,
        Mat5Type.Int64 or Mat5Type.UInt64 or Mat5Type.Double => 8,
        _ => 0,
    };

    /// <summary>Swaps the bytes in place, if they need it.</summary>
    public static void Decode(this Mat5Type type, bool bigEndian, Span<byte> bytes, Span<double> values)
    {
        var size = type.Size();
        for (var i = 0; bigEndian == BitConverter.IsLittleEndian && i < bytes.Length; i += size)
        {
            bytes.Slice(i, size).Reverse();
        }

        switch (type)
        {
            case Mat5Type.Int8: Widen<sbyte>(bytes, values); break;
            case Mat5Type.UInt8: Widen<byte>(bytes, values); break;
            case Mat5Type.Int16: Widen<short>(bytes, values); break;
            case Mat5Type.UInt16: Widen<ushort>(bytes, values); break;
            case Mat5Type.Int32: Widen<int>(bytes, values); break;
            case Mat5Type.UInt32: Widen<uint>(bytes, values); break;
            case Mat5Type.Int64: Widen<long>(bytes, values); break;
            case Mat5Type.UInt64: Widen<ulong>(bytes, values); break;
            case Mat5Type.Single: Widen<float>(bytes, values); break;
            default: Widen<double>(bytes, values); break;
        }
    }

    private static void Widen<T>(ReadOnlySpan<byte> bytes, Span<double> values)
        where T : struct, INumberBase<T> => TensorPrimitives.ConvertTruncating(MemoryMarshal.Cast<byte, T>(bytes), values);
}
