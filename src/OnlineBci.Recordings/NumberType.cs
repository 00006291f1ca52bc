using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace OnlineBci.Recordings;

/// <summary>How a file stores a sample. It is little-endian, like every machine that we run on.</summary>
/// <param name="Bytes">The size of one number.</param>
/// <param name="Read">Gives the number at the start of some bytes.</param>
/// <param name="Convert">Gives all numbers in some bytes.</param>
internal sealed record NumberType(int Bytes, Func<ReadOnlySpan<byte>, double> Read, Action<ReadOnlySpan<byte>, Span<double>> Convert)
{
    public static NumberType Of<T>()
        where T : unmanaged, INumberBase<T> => new(Unsafe.SizeOf<T>(), First<T>, typeof(T) == typeof(float) ? WidenSingles : Widen<T>);

    private static double First<T>(ReadOnlySpan<byte> stored)
        where T : struct, INumberBase<T> => double.CreateTruncating(MemoryMarshal.Read<T>(stored));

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
