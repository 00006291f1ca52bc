using System.Runtime.CompilerServices;

namespace OnlineBci.Core.Numerics;

/// <summary>The sum of squares of each column.</summary>
internal static unsafe class ColumnSquares
{
    public static void Sum(Matrix a, Span<double> sums)
    {
        if (WideLanes.IsSupported)
        {
            Sum<WideLanes>(a, sums);
        }
        else
        {
            Sum<PortableLanes>(a, sums);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Sum<T>(Matrix a, Span<double> sums)
        where T : struct, ILanes<T>
    {
        var padded = stackalloc double[a.Width];
        fixed (double* origin = &a.Origin)
        {
            nint stride = a.Stride, columns = a.Columns;

            // Four rows at a time. Surplus ones are padding.
            for (nint i = 0; i < a.Rows; i += Matrix.TileRows)
            {
                var cell = origin + (i * stride);
                for (nint j = 0; j < columns; j += T.Count, cell += T.Count)
                {
                    T x0 = T.Load(cell), x1 = T.Load(cell + stride), x2 = T.Load(cell + (2 * stride)), x3 = T.Load(cell + (3 * stride));
                    T.MultiplyAdd(x0, x0, T.MultiplyAdd(x1, x1, T.MultiplyAdd(x2, x2, T.MultiplyAdd(x3, x3, T.Load(padded + j)))))
                        .Store(padded + j);
                }
            }
        }

        new Span<double>(padded, a.Columns).CopyTo(sums);
    }
}
