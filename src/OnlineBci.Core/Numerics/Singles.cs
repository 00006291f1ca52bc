using System.Numerics.Tensors;

namespace OnlineBci.Core.Numerics;

/// <summary>Copies at half the size, for the thousands that a calibration keeps. Each method fills a given array, or a new one.</summary>
internal static class Singles
{
    public static float[] Of(ReadOnlySpan<double> values, float[]? target = null)
    {
        target ??= New(values.Length);
        TensorPrimitives.ConvertTruncating(values, target.AsSpan());
        return target;
    }

    /// <summary>Some rows, one after another.</summary>
    public static float[] OfRows(Matrix matrix, int firstRow, int count, float[]? target = null)
    {
        target ??= New(count * matrix.Columns);
        for (var row = 0; row < count; row++)
        {
            TensorPrimitives.ConvertTruncating<double, float>(matrix[firstRow + row], target.AsSpan(row * matrix.Columns));
        }

        return target;
    }

    /// <summary>Fills some rows from what <see cref="OfRows"/> gave.</summary>
    public static void ToRows(ReadOnlySpan<float> singles, Matrix target, int firstRow = 0)
    {
        for (var row = 0; row < singles.Length / target.Columns; row++)
        {
            TensorPrimitives.ConvertTruncating(singles.Slice(row * target.Columns, target.Columns), target[firstRow + row]);
        }
    }

    public static double[] ToDoubles(ReadOnlySpan<float> singles, double[]? target = null)
    {
        target ??= new double[singles.Length];
        TensorPrimitives.ConvertTruncating(singles, target.AsSpan());
        return target;
    }

    /// <summary>Pinned, since the collector would else copy it from generation to generation, and need room for both copies.</summary>
    public static float[] New(int length) => GC.AllocateUninitializedArray<float>(length, pinned: true);
}
