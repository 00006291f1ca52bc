using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace OnlineBci.Recordings.Xdf;

/// <summary>One of XDF's six kinds of number, which are little-endian like every machine that we run on.</summary>
internal sealed record SampleFormat(int Bytes, Action<ReadOnlySpan<byte>, Span<double>> Convert)
{
    public static SampleFormat? Named(string name) => name switch
    {
        "int8" => new(1, Widen<sbyte>),
        "int16" => new(2, Widen<short>),
        "int32" => new(4, Widen<int>),
        "int64" => new(8, Widen<long>),
        "float32" or "float" => new(4, WidenSingles),
        "double64" or "double" or "float64" => new(8, Widen<double>),
        _ => null,
    };

    private static void Widen<T>(ReadOnlySpan<byte> stored, Span<double> values)
        where T : struct, INumberBase<T> => TensorPrimitives.ConvertTruncating(MemoryMarshal.Cast<byte, T>(stored), values);

    // Nearly all EEG is float32. The library's generic conversion would spend most of a short run in unoptimised code.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void WidenSingles(ReadOnlySpan<byte> stored, Span<double> values)
    {
        var singles = MemoryMarshal.Cast<byte, float>(stored);
        var i = 0;
        for (; i + Vector<float>.Count <= singles.Length; i += Vector<float>.Count)
        {
            Vector.Widen(new Vector<float>(singles[i..]), out var low, out var high);
            low.CopyTo(values[i..]);
            high.CopyTo(values[(i + Vector<double>.Count)..]);
        }

        for (; i < singles.Length; i++)
        {
            values[i] = singles[i];
        }
    }
}
