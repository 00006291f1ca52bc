using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace OnlineBci.Recordings.Xdf;

/// <summary>The fixed byte sequences of an XDF file, and its way of writing lengths.</summary>
internal static class XdfSyntax
{
    /// <summary>In the header of our own files: no clock offset is a stand-in for one that was not measured yet.</summary>
    public const string MeasuredOffsets = "<measured_clock_offsets>true</measured_clock_offsets>";

    public static ReadOnlySpan<byte> Magic => "XDF:"u8;

    /// <summary>The content of a boundary chunk.</summary>
    public static ReadOnlySpan<byte> Boundary =>
        [0x43, 0xA5, 0x46, 0xDC, 0xCB, 0xF5, 0x41, 0x0F, 0xB3, 0x0E, 0xD5, 0x46, 0x73, 0x83, 0xCB, 0xE4];

    /// <summary>Reads a number whose first byte says whether 1, 4 or 8 follow, and moves past it. Negative if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long TakeLength(this ByteWindow window, ref long position, long end)
    {
        var bytes = window.At(position, (int)Math.Min(1 + sizeof(long), end - position));
        var value = bytes switch
        {
            [1, var small, ..] => small,
            [4, ..] when bytes.Length > 4 => BinaryPrimitives.ReadUInt32LittleEndian(bytes[1..]),
            [8, ..] when bytes.Length > 8 => BinaryPrimitives.ReadInt64LittleEndian(bytes[1..]),
            _ => -1,
        };
        position += value < 0 ? 0 : 1 + bytes[0];
        return value;
    }
}
