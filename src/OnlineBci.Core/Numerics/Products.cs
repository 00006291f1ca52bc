using System.Runtime.CompilerServices;

namespace OnlineBci.Core.Numerics;

/// <summary>Matrix products. The result must not be one of the factors.</summary>
internal static unsafe class Products
{
    // How much of the shared dimension is summed in one pass: its panel of B stays in the first-level cache.
    private const int Depth = 256;

    /// <summary>A · B.</summary>
    public static Matrix Multiply(Matrix a, Matrix b)
    {
        var result = new Matrix(a.Rows, b.Columns);
        Multiply(a, b, result);
        return result;
    }

    /// <summary>result = A · B, with B read from <paramref name="firstRow"/> on.</summary>
    public static void Multiply(Matrix a, Matrix b, Matrix result, int firstRow = 0)
    {
        Require(firstRow + a.Columns <= b.Rows && result.Rows == a.Rows && result.Columns == b.Columns);
        Run(ref a.Origin, a.Stride, 1, ref b[firstRow, 0], b.Stride, a.Columns, new(result, a.Rows));
    }

    /// <summary>
    /// Some rows of A times B, into the first rows of the result or added to them. Whole tiles are computed, so the result's next rows
    /// become undefined, and A must have a tile's rows or padding beyond the last.
    /// </summary>
    public static void MultiplyRows(Matrix a, Range rows, Matrix b, Matrix result, bool add = false)
    {
        var (first, count) = rows.GetOffsetAndLength(a.Rows);
        Require(a.Columns == b.Rows && count <= result.Rows && result.Columns == b.Columns
            && first + Matrix.RoundUp(count, Matrix.TileRows) <= Matrix.RoundUp(a.Rows, Matrix.TileRows));
        Run(ref a[first, 0], a.Stride, 1, ref b.Origin, b.Stride, a.Columns, new(result, count) { Adds = add });
    }

    /// <summary>result = Aᵀ · B.</summary>
    public static void TransposeMultiply(Matrix a, Matrix b, Matrix result) => TransposeMultiply(a, b, .., new(result, result.Rows));

    /// <summary>The upper triangle of Aᵀ · B over their first <paramref name="rows"/> rows; the rest is undefined.</summary>
    public static void Upper(Matrix a, Matrix b, Matrix result, int rows) =>
        TransposeMultiply(a, b, ..rows, new(result, result.Rows) { IsUpper = true });

    /// <summary>As <see cref="Upper"/>, but added to what the result holds.</summary>
    public static void AddUpper(Matrix a, Matrix b, Matrix result, int rows) =>
        TransposeMultiply(a, b, ..rows, new(result, result.Rows) { IsUpper = true, Adds = true });

    /// <summary>Adds <paramref name="factor"/> times Aᵀ · A over some of A's rows to the result's upper triangle.</summary>
    public static void AddUpperGram(Matrix a, Range rows, double factor, Matrix result) =>
        TransposeMultiply(a, a, rows, new(result, result.Rows, factor) { IsUpper = true, Adds = true });

    /// <summary>result = Aᵀ · B where that is known to be symmetric, at half the cost.</summary>
    public static void Symmetric(Matrix a, Matrix b, Matrix result)
    {
        Upper(a, b, result, a.Rows);
        result.MirrorUpper();
    }

    /// <summary>Aᵀ · A.</summary>
    public static Matrix Gram(Matrix a)
    {
        var result = new Matrix(a.Columns, a.Columns);
        Symmetric(a, a, result);
        return result;
    }

    /// <summary>Vᵀ · C · V for a symmetric C.</summary>
    public static Matrix Congruence(Matrix c, Matrix v)
    {
        var result = new Matrix(v.Columns, v.Columns);
        Symmetric(v, Multiply(c, v), result);
        return result;
    }

    private static void TransposeMultiply(Matrix a, Matrix b, Range rows, in Target target)
    {
        var first = rows.Start.GetOffset(a.Rows);
        var end = rows.End.GetOffset(a.Rows);
        Require(end <= a.Rows && end <= b.Rows && target.Matrix.Rows == a.Columns && target.Matrix.Columns == b.Columns);
        Run(ref a[first, 0], 1, a.Stride, ref b[first, 0], b.Stride, end - first, target);
    }

    private static void Require(bool shapesAgree)
    {
        if (!shapesAgree)
        {
            throw new ArgumentException("The shapes of the matrices do not agree.");
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Run(ref double left, nint aRow, nint aStep, ref double right, nint bStep, int depth, in Target target)
    {
        var result = target.Matrix;
        var lanes = WideLanes.IsSupported ? WideLanes.Count : PortableLanes.Count;
        fixed (double* a = &left, b = &right, c = &result.Origin)
        {
            for (var k = 0; k < depth || k == 0; k += Depth)
            {
                for (int j = 0, tile; j < result.Columns; j += tile)
                {
                    // Panels of three registers and of two make up any width without a spare register.
                    var isBroad = !WideLanes.IsSupported && (result.Columns - j + lanes - 1) / lanes is 3 or > 4;
                    tile = (isBroad ? 3 : 2) * lanes;
                    var rows = target.IsUpper ? Math.Min(target.Rows, j + tile) : target.Rows;
                    var steps = Math.Min(Depth, depth - k);
                    var add = k > 0 || target.Adds;
                    double* from = a + (k * aStep), panel = b + (k * bStep) + j;
                    if (WideLanes.IsSupported)
                    {
                        Panel<WideLanes>(from, aRow, aStep, panel, bStep, steps, c + j, result.Stride, rows, target.Factor, add);
                    }
                    else if (isBroad)
                    {
                        BroadPanel<PortableLanes>(from, aRow, aStep, panel, bStep, steps, c + j, result.Stride, rows, target.Factor, add);
                    }
                    else
                    {
                        Panel<PortableLanes>(from, aRow, aStep, panel, bStep, steps, c + j, result.Stride, rows, target.Factor, add);
                    }
                }
            }
        }
    }

    // Eight independent sums keep both multiply-add units busy. AVX-512 has the registers for twice as many, which halves the loads of B.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Panel<T>(
        double* a, nint aRow, nint aStep, double* b, nint bStep, int steps, double* c, nint cRow, int rows, double factor, bool add)
        where T : struct, ILanes<T>
    {
        const int Rows = Matrix.TileRows;
        var end = b + (steps * bStep);
        for (; T.Count == WideLanes.Count && rows > Rows; rows -= 2 * Rows, a += 2 * Rows * aRow, c += 2 * Rows * cRow)
        {
            Tile<T> upper = default, lower = default;
            for (double* left = a, right = b; right < end; left += aStep, right += bStep)
            {
                T b0 = T.Load(right), b1 = T.Load(right + T.Count);
                upper.Add(left, aRow, b0, b1);
                lower.Add(left + (Rows * aRow), aRow, b0, b1);
            }

            upper.Store(c, cRow, T.All(factor), add);
            lower.Store(c + (Rows * cRow), cRow, T.All(factor), add);
        }

        for (; rows > 0; rows -= Rows, a += Rows * aRow, c += Rows * cRow)
        {
            Tile<T> tile = default;
            for (double* left = a, right = b; right < end; left += aStep, right += bStep)
            {
                tile.Add(left, aRow, T.Load(right), T.Load(right + T.Count));
            }

            tile.Store(c, cRow, T.All(factor), add);
        }
    }

    // Twelve sums, three values of B and one of A fill AVX2's sixteen registers, with a quarter fewer loads for each multiply-add.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void BroadPanel<T>(
        double* a, nint aRow, nint aStep, double* b, nint bStep, int steps, double* c, nint cRow, int rows, double factor, bool add)
        where T : struct, ILanes<T>
    {
        const int Rows = Matrix.TileRows;
        var end = b + (steps * bStep);
        for (nint row2 = 2 * aRow, row3 = 3 * aRow; rows > 0; rows -= Rows, a += Rows * aRow, c += Rows * cRow)
        {
            BroadRow<T> first = default, second = default, third = default, fourth = default;
            for (double* left = a, right = b; right < end; left += aStep, right += bStep)
            {
                T b0 = T.Load(right), b1 = T.Load(right + T.Count), b2 = T.Load(right + (2 * T.Count));
                first.Add(T.All(left[0]), b0, b1, b2);
                second.Add(T.All(left[aRow]), b0, b1, b2);
                third.Add(T.All(left[row2]), b0, b1, b2);
                fourth.Add(T.All(left[row3]), b0, b1, b2);
            }

            var scale = T.All(factor);
            first.Store(c, scale, add);
            second.Store(c + cRow, scale, add);
            third.Store(c + (2 * cRow), scale, add);
            fourth.Store(c + (3 * cRow), scale, add);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Put<T>(double* c, T sum, T factor, bool add)
        where T : struct, ILanes<T> => (add ? T.MultiplyAdd(sum, factor, T.Load(c)) : sum * factor).Store(c);

    /// <summary>Where a product goes: into the first rows of a matrix, times a factor.</summary>
    private readonly record struct Target(Matrix Matrix, int Rows, double Factor = 1)
    {
        public bool IsUpper { get; init; }

        public bool Adds { get; init; }
    }

    /// <summary>Four rows by two registers of the result.</summary>
    private struct Tile<T>
        where T : struct, ILanes<T>
    {
        private T _s00, _s01, _s10, _s11, _s20, _s21, _s30, _s31;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(double* a, nint row, T b0, T b1)
        {
            Add(T.All(a[0]), b0, b1, ref _s00, ref _s01);
            Add(T.All(a[row]), b0, b1, ref _s10, ref _s11);
            Add(T.All(a[2 * row]), b0, b1, ref _s20, ref _s21);
            Add(T.All(a[3 * row]), b0, b1, ref _s30, ref _s31);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Store(double* c, nint row, T factor, bool add)
        {
            Store(c, _s00, _s01, factor, add);
            Store(c + row, _s10, _s11, factor, add);
            Store(c + (2 * row), _s20, _s21, factor, add);
            Store(c + (3 * row), _s30, _s31, factor, add);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void Add(T a, T b0, T b1, ref T s0, ref T s1)
        {
            s0 = T.MultiplyAdd(a, b0, s0);
            s1 = T.MultiplyAdd(a, b1, s1);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void Store(double* c, T s0, T s1, T factor, bool add)
        {
            Put(c, s0, factor, add);
            Put(c + T.Count, s1, factor, add);
        }
    }

    /// <summary>One row by three registers of the result.</summary>
    private struct BroadRow<T>
        where T : struct, ILanes<T>
    {
        private T _s0, _s1, _s2;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(T a, T b0, T b1, T b2)
        {
            _s0 = T.MultiplyAdd(a, b0, _s0);
            _s1 = T.MultiplyAdd(a, b1, _s1);
            _s2 = T.MultiplyAdd(a, b2, _s2);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Store(double* c, T factor, bool add)
        {
            Put(c, _s0, factor, add);
            Put(c + T.Count, _s1, factor, add);
            Put(c + (2 * T.Count), _s2, factor, add);
        }
    }
}
