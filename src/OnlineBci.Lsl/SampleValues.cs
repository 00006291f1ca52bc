using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;

namespace OnlineBci.Lsl;

/// <summary>Converts values between the caller's type and a stream's format, the same way for both back ends.</summary>
internal static class SampleValues
{
    /// <summary>The size of one value; 0 for strings.</summary>
    public static int ValueBytes(this ChannelFormat format) => format switch
    {
        ChannelFormat.Int8 => 1,
        ChannelFormat.Int16 => 2,
        ChannelFormat.Float32 or ChannelFormat.Int32 => 4,
        ChannelFormat.Double64 or ChannelFormat.Int64 => 8,
        _ => 0,
    };

    public static ChannelFormat FormatOf<T>() =>
        typeof(T) == typeof(float) ? ChannelFormat.Float32
        : typeof(T) == typeof(double) ? ChannelFormat.Double64
        : typeof(T) == typeof(int) ? ChannelFormat.Int32
        : typeof(T) == typeof(short) ? ChannelFormat.Int16
        : typeof(T) == typeof(sbyte) ? ChannelFormat.Int8
        : typeof(T) == typeof(long) ? ChannelFormat.Int64
        : throw new NotSupportedException($"LSL has no values of type {typeof(T).Name}; use float, double, int, short, sbyte or long.");

    /// <summary>Converts texts, or numbers in native byte order. Towards integers it truncates and saturates; NaN becomes 0.</summary>
    public static void ToNumbers(
        ReadOnlySpan<byte> numbers, ReadOnlySpan<string> texts, ChannelFormat from, Span<byte> target, ChannelFormat to)
    {
        switch (from)
        {
            case var _ when from == to: numbers.CopyTo(target); break;
            case ChannelFormat.String: FromText(texts, target, to); break;
            case ChannelFormat.Float32: Convert(MemoryMarshal.Cast<byte, float>(numbers), target, to); break;
            case ChannelFormat.Double64: Convert(MemoryMarshal.Cast<byte, double>(numbers), target, to); break;
            case ChannelFormat.Int32: Convert(MemoryMarshal.Cast<byte, int>(numbers), target, to); break;
            case ChannelFormat.Int16: Convert(MemoryMarshal.Cast<byte, short>(numbers), target, to); break;
            case ChannelFormat.Int8: Convert(MemoryMarshal.Cast<byte, sbyte>(numbers), target, to); break;
            default: Convert(MemoryMarshal.Cast<byte, long>(numbers), target, to); break;
        }
    }

    /// <summary>Copies the texts, or writes each of the numbers as the shortest text that gives it back.</summary>
    public static void ToText(ReadOnlySpan<byte> numbers, ReadOnlySpan<string> texts, ChannelFormat from, Span<string> target)
    {
        for (var i = 0; i < target.Length; i++)
        {
            var value = numbers[(i * from.ValueBytes())..];
            target[i] = from switch
            {
                ChannelFormat.String => texts[i],
                ChannelFormat.Float32 => MemoryMarshal.Read<float>(value).ToString(CultureInfo.InvariantCulture),
                ChannelFormat.Double64 => MemoryMarshal.Read<double>(value).ToString(CultureInfo.InvariantCulture),
                _ => ReadInteger(value, from).ToString(CultureInfo.InvariantCulture),
            };
        }
    }

    /// <summary>The first value of an integer format.</summary>
    public static long ReadInteger(ReadOnlySpan<byte> source, ChannelFormat from) => from switch
    {
        ChannelFormat.Int8 => MemoryMarshal.Read<sbyte>(source),
        ChannelFormat.Int16 => MemoryMarshal.Read<short>(source),
        ChannelFormat.Int32 => MemoryMarshal.Read<int>(source),
        _ => MemoryMarshal.Read<long>(source),
    };

    // Text that is no number gives NaN, or 0 in an integer format.
    private static void FromText(ReadOnlySpan<string> source, Span<byte> target, ChannelFormat to)
    {
        for (var i = 0; i < source.Length; i++)
        {
            var slot = target[(i * to.ValueBytes())..];
            if (long.TryParse(source[i], NumberStyles.Integer, CultureInfo.InvariantCulture, out var whole))
            {
                Convert([whole], slot, to);
            }
            else
            {
                var parsed = double.TryParse(source[i], NumberStyles.Float, CultureInfo.InvariantCulture, out var number);
                Convert([parsed ? number : double.NaN], slot, to);
            }
        }
    }

    private static void Convert<T>(ReadOnlySpan<T> source, Span<byte> target, ChannelFormat to)
        where T : unmanaged, INumberBase<T>
    {
        switch (to)
        {
            case ChannelFormat.Float32: Convert<T, float>(source, target); break;
            case ChannelFormat.Double64: Convert<T, double>(source, target); break;
            case ChannelFormat.Int32: Convert<T, int>(source, target); break;
            case ChannelFormat.Int16: Convert<T, short>(source, target); break;
            case ChannelFormat.Int8: Convert<T, sbyte>(source, target); break;
            default: Convert<T, long>(source, target); break;
        }
    }

    private static void Convert<TFrom, TTo>(ReadOnlySpan<TFrom> source, Span<byte> target)
        where TFrom : unmanaged, INumberBase<TFrom>
        where TTo : unmanaged, INumberBase<TTo>
    {
        var values = MemoryMarshal.Cast<byte, TTo>(target);
        for (var i = 0; i < source.Length; i++)
        {
            values[i] = TTo.CreateSaturating(source[i]);
        }
    }
}
