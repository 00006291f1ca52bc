using System.Runtime.CompilerServices;

namespace OnlineBci.Core.Numerics;

/// <summary>Householder reduction of a symmetric matrix, A = Q T Qᵀ with T tridiagonal.</summary>
/// <remarks>
/// It works from the last row up, so that the block still to be reduced always starts at column 0 and stays aligned.
/// Each reflector I − u uᵀ (|u|² = 2) is left in the row that it cleared, padded with zeros.
/// Only the lower triangle is kept up to date, in panels that are two registers wide.
/// </remarks>
internal sealed unsafe class Tridiagonalizer(int size)
{
    private readonly Matrix _work = new(size, size);
    private readonly Matrix _scratch = new(3, size);

    // A register for each row, whose lanes add up to the part of a product that lies left of the diagonal.
    private readonly double[] _across = new double[size * WideLanes.Count];

    // Each column's number, to cut a vector short inside a register. Storing single zeros would stall the loads that follow.
    private readonly double[] _columns = [.. Enumerable.Range(0, Matrix.RoundUp(size, Matrix.TileColumns)).Select(i => (double)i)];

    /// <summary>T's diagonal.</summary>
    public double[] Diagonal { get; } = new double[size];

    /// <summary>T's off-diagonal: element i joins i and i + 1, and the last is 0.</summary>
    public double[] OffDiagonal { get; } = new double[size];

    public void Reduce(Matrix a)
    {
        a.CopyTo(_work);
        if (WideLanes.IsSupported)
        {
            Reduce<WideLanes>(Diagonal, OffDiagonal);
        }
        else
        {
            Reduce<PortableLanes>(Diagonal, OffDiagonal);
        }
    }

    /// <summary>Gershgorin's interval, which holds every eigenvalue.</summary>
    public (double Low, double High) Bounds()
    {
        var low = double.MaxValue;
        var high = double.MinValue;
        for (var i = 0; i < size; i++)
        {
            var radius = Math.Abs(OffDiagonal[i]) + (i > 0 ? Math.Abs(OffDiagonal[i - 1]) : 0);
            low = Math.Min(low, Diagonal[i] - radius);
            high = Math.Max(high, Diagonal[i] + radius);
        }

        return (low, high);
    }

    public void FormQ(Matrix q)
    {
        q.Elements.Clear();
        q.AddToDiagonal(1);
        Reflect(q, isIdentity: true);
    }

    /// <summary>Multiplies from the left by Q, which turns T's eigenvectors into A's.</summary>
    public void ApplyQ(Matrix columns) => Reflect(columns, isIdentity: false);

    /// <summary>Turns a symmetric M into Q M Qᵀ, and so a function of T into that of A. It gives only the lower triangle.</summary>
    public void Restore(Matrix m)
    {
        if (WideLanes.IsSupported)
        {
            Restore<WideLanes>(m);
        }
        else
        {
            Restore<PortableLanes>(m);
        }
    }

    private void Reflect(Matrix target, bool isIdentity)
    {
        if (WideLanes.IsSupported)
        {
            Reflect<WideLanes>(target, isIdentity);
        }
        else
        {
            Reflect<PortableLanes>(target, isIdentity);
        }
    }

    // Turns the first `length` values of a row into the reflector that maps them onto the last of them, and returns that value.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double MakeReflector<T>(double* row, int length, double* columns, int width)
        where T : struct, ILanes<T>
    {
        T squares = default, end = T.All(length), lastColumn = T.All(length - 1);
        for (nint j = 0; j < length; j += T.Count)
        {
            var value = T.IfLess(T.Load(columns + j), end, T.Load(row + j), default);
            squares = T.MultiplyAdd(value, value, squares);
        }

        var sum = squares.Sum();
        var last = row[length - 1];
        var image = -Math.CopySign(Math.Sqrt(sum), last);
        T scale = T.All(sum > 1e-290 ? 1 / Math.Sqrt(sum - (last * image)) : 0), tip = T.All(last - image);
        for (nint j = 0; j < width; j += T.Count)
        {
            var column = T.Load(columns + j);
            (T.IfLess(column, lastColumn, T.Load(row + j), T.IfLess(column, end, tip, default)) * scale).Store(row + j);
        }

        return image;
    }

    // One pass over the first `rows` rows both applies the last reflector, A += u wᵀ + w uᵀ, and forms A · next for the next one.
    // From row `reach` on, both reflectors are 0. Columns beyond the rows are left undefined.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void UpdateAndMultiply<T>(
        double* a, nint stride, nint reach, nint rows, double* u, double* w, double* next, double* product, double* across)
        where T : struct, ILanes<T>
    {
        nint j = 0;
        for (; j < reach; j += 2 * T.Count)
        {
            T u0 = T.Load(u + j), u1 = T.Load(u + j + T.Count), w0 = T.Load(w + j), w1 = T.Load(w + j + T.Count);
            T n0 = T.Load(next + j), n1 = T.Load(next + j + T.Count), p0 = default, p1 = default;
            var cell = a + (j * stride) + j;
            var i = j;
            for (var end = Math.Min(j + (2 * T.Count), rows); i < end; i++, cell += stride)
            {
                T ui = T.All(u[i]), wi = T.All(w[i]), ni = T.All(next[i]);
                p0 = T.MultiplyAdd(ni, Update(cell, ui, w0, wi, u0), p0);
                p1 = T.MultiplyAdd(ni, Update(cell + T.Count, ui, w1, wi, u1), p1);
            }

            // Below the panel's square, each element also stands for its mirror image.
            var sum = across + (i * T.Count);
            for (; i < reach; i++, cell += stride, sum += T.Count)
            {
                T ui = T.All(u[i]), wi = T.All(w[i]), a0 = Update(cell, ui, w0, wi, u0), a1 = Update(cell + T.Count, ui, w1, wi, u1);
                T.MultiplyAdd(a1, n1, T.MultiplyAdd(a0, n0, T.Load(sum))).Store(sum);
                var ni = T.All(next[i]);
                p0 = T.MultiplyAdd(ni, a0, p0);
                p1 = T.MultiplyAdd(ni, a1, p1);
            }

            for (; i < rows; i++, cell += stride, sum += T.Count)
            {
                T wi = T.All(w[i]), a0 = T.MultiplyAdd(wi, u0, T.Load(cell)), a1 = T.MultiplyAdd(wi, u1, T.Load(cell + T.Count));
                a0.Store(cell);
                a1.Store(cell + T.Count);
                T.MultiplyAdd(a1, n1, T.MultiplyAdd(a0, n0, T.Load(sum))).Store(sum);
            }

            p0.Store(product + j);
            p1.Store(product + j + T.Count);
        }

        for (; j < rows; j += T.Count)
        {
            default(T).Store(product + j);
        }

        for (nint i = 2 * T.Count; i < rows; i++)
        {
            product[i] += T.Load(across + (i * T.Count)).Sum();
            default(T).Store(across + (i * T.Count));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static T Update(double* cell, T ui, T w, T wi, T u)
        {
            var updated = T.MultiplyAdd(ui, w, T.MultiplyAdd(wi, u, T.Load(cell)));
            updated.Store(cell);
            return updated;
        }
    }

    // With p = A u, the reflection from both sides is A + u wᵀ + w uᵀ for w = (uᵀp / 2) u − p.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MakePartner<T>(double* u, nint reach, double* product, double* w, nint rows)
        where T : struct, ILanes<T>
    {
        T dot = default;
        for (nint j = 0; j < reach; j += T.Count)
        {
            dot = T.MultiplyAdd(T.Load(u + j), T.Load(product + j), dot);
        }

        var half = T.All(dot.Sum() / 2);
        for (nint j = 0; j < rows; j += T.Count)
        {
            ((half * T.Load(u + j)) - T.Load(product + j)).Store(w + j);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Reduce<T>(Span<double> diagonal, Span<double> offDiagonal)
        where T : struct, ILanes<T>
    {
        _scratch.Elements.Clear();
        fixed (double* a = &_work.Origin, scratch = &_scratch.Origin, across = _across, columns = _columns)
        {
            nint stride = _work.Stride;
            double* u = scratch, w = scratch + stride, product = scratch + (2 * stride);
            for (var i = size - 1; i >= 0; i--)
            {
                var row = a + (i * stride);
                T ui = T.All(u[i]), wi = T.All(w[i]);
                for (var j = 0; j <= i; j += T.Count)
                {
                    T.MultiplyAdd(ui, T.Load(w + j), T.MultiplyAdd(wi, T.Load(u + j), T.Load(row + j))).Store(row + j);
                }

                diagonal[i] = row[i];
                if (i == 0)
                {
                    break;
                }

                offDiagonal[i - 1] = MakeReflector<T>(row, i, columns, _work.Width);
                UpdateAndMultiply<T>(a, stride, i, i, u, w, row, product, across);
                u = row;
                MakePartner<T>(u, i, product, w, i);
            }
        }
    }

    // The reduction backwards. It takes half the multiply-adds of forming Q and multiplying by it twice.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Restore<T>(Matrix target)
        where T : struct, ILanes<T>
    {
        _scratch.Elements.Clear();
        fixed (double* m = &target.Origin, reflectors = &_work.Origin, none = &_scratch.Origin, across = _across)
        {
            nint stride = _work.Stride;
            double* u = none, w = none + stride, product = none + (2 * stride);
            for (var i = 1; i <= size; i++)
            {
                var next = i < size ? reflectors + (i * stride) : none;
                UpdateAndMultiply<T>(m, target.Stride, i, size, u, w, next, product, across);
                u = next;
                MakePartner<T>(u, i, product, w, size);
            }
        }
    }

    // Q = H(n−1) … H(1), applied from the smallest reflector outwards. In the identity, each then touches only its own block.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Reflect<T>(Matrix target, bool isIdentity)
        where T : struct, ILanes<T>
    {
        fixed (double* reflectors = &_work.Origin, q = &target.Origin)
        {
            nint stride = target.Stride;
            for (var rows = 1; rows < size; rows++)
            {
                var u = reflectors + (rows * _work.Stride);
                for (int j = 0, columns = isIdentity ? rows : target.Columns; j < columns; j += 2 * T.Count)
                {
                    // Two rows a turn, for four independent sums. A surplus row meets a zero of u.
                    T s0 = default, s1 = default, t0 = default, t1 = default;
                    var cell = q + j;
                    for (nint i = 0; i < rows; i += 2, cell += 2 * stride)
                    {
                        T even = T.All(u[i]), odd = T.All(u[i + 1]);
                        s0 = T.MultiplyAdd(even, T.Load(cell), s0);
                        s1 = T.MultiplyAdd(even, T.Load(cell + T.Count), s1);
                        t0 = T.MultiplyAdd(odd, T.Load(cell + stride), t0);
                        t1 = T.MultiplyAdd(odd, T.Load(cell + stride + T.Count), t1);
                    }

                    s0 = default(T) - (s0 + t0);
                    s1 = default(T) - (s1 + t1);
                    cell = q + j;
                    for (nint i = 0; i < rows; i++, cell += stride)
                    {
                        var ui = T.All(u[i]);
                        T.MultiplyAdd(ui, s0, T.Load(cell)).Store(cell);
                        T.MultiplyAdd(ui, s1, T.Load(cell + T.Count)).Store(cell + T.Count);
                    }
                }
            }
        }
    }
}
