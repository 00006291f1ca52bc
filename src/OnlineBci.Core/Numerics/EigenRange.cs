using System.Runtime.CompilerServices;

namespace OnlineBci.Core.Numerics;

/// <summary>
/// Some neighbouring eigenpairs of symmetric matrices of one size, a vector lane each: bisection finds the eigenvalues of the
/// tridiagonal form, and twisted factorisations give the vectors. It allocates nothing after construction.
/// </summary>
/// <param name="size">The size of the matrices.</param>
/// <param name="first">The rank of the first wanted eigenvalue, from 0 for the smallest.</param>
/// <param name="count">How many are wanted.</param>
internal sealed unsafe class EigenRange(int size, int first, int count)
{
    // Vectors found one by one are orthogonal to about 1e-16 over their gap, as a share of the spectrum's width.
    private const double MinGap = 1e-6;

    // Far inside that gap, so that one Rayleigh correction reaches full precision.
    private const int Halvings = 34;

    private readonly Tridiagonalizer _tridiagonal = new(size);
    private readonly SymmetricEigen _whole = new(size);
    private readonly Matrix _columns = new(size, count);
    private readonly Matrix _fromAbove = new(size, WideLanes.Count);
    private readonly Matrix _fromBelow = new(size, WideLanes.Count);

    // From the rank before the first to the one after the last, and on to fill whole registers.
    private readonly double[] _ranks =
        [.. Enumerable.Range(first - 1, Matrix.RoundUp(count + 2, 4 * WideLanes.Count) + 1).Select(i => (double)i)];
    private readonly double[] _values = new double[Matrix.RoundUp(count + 2, 4 * WideLanes.Count) + 1];

    /// <summary>The eigenvalues, rising.</summary>
    public ReadOnlySpan<double> Values => _values.AsSpan(1, count);

    /// <summary>Row i is the unit eigenvector of <c>Values[i]</c>.</summary>
    public Matrix Vectors { get; } = new(count, size);

    public void Decompose(Matrix a)
    {
        _tridiagonal.Reduce(a);
        if (WideLanes.IsSupported ? TryEachAlone<WideLanes>() : TryEachAlone<PortableLanes>())
        {
            _tridiagonal.ApplyQ(_columns);
            _columns.TransposeTo(Vectors);
            return;
        }

        _whole.Decompose(a);
        for (var i = 0; i < count; i++)
        {
            _values[i + 1] = _whole.Values[first + i];
            _whole.Vectors[first + i].CopyTo(Vectors[i]);
        }
    }

    private bool TryEachAlone<T>()
        where T : struct, ILanes<T>
    {
        var (low, high) = _tridiagonal.Bounds();
        var width = Math.Max(high, 0) - Math.Min(low, 0);
        for (var at = 0; at < count + 2; at += 4 * T.Count)
        {
            Bisect<T>(at, low - (0.01 * width), 1.02 * width);
        }

        for (var i = 0; i <= count; i++)
        {
            if (!(_values[i + 1] - _values[i] > MinGap * width))
            {
                return false;
            }
        }

        for (var at = 0; at < count; at += T.Count)
        {
            // The first pass perfects the eigenvalues, and the second their vectors.
            Twist<T>(at);
            Twist<T>(at);
        }

        // After a pivot of exactly 0, a vector's length and with it the eigenvalue is NaN.
        return double.IsFinite(Numerics.Vectors.Dot(Values, Values));
    }

    // As many pivots of T − x are negative as eigenvalues lie below x. Four registers at a time hide the wait for each division.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Bisect<T>(int at, double low, double width)
        where T : struct, ILanes<T>
    {
        fixed (double* d = _tridiagonal.Diagonal, e = _tridiagonal.OffDiagonal, x = &_values[at], ranks = &_ranks[at])
        {
            new Span<double>(x, 4 * T.Count).Fill(low + (width / 2));
            T zero = default, one = T.All(1);
            var step = width / 4;
            for (var halving = 1; halving < Halvings; halving++, step /= 2)
            {
                T p0 = one, p1 = one, p2 = one, p3 = one, n0 = zero, n1 = zero, n2 = zero, n3 = zero, link = zero;
                for (var i = 0; i < size; i++)
                {
                    var diagonal = T.All(d[i]);
                    p0 = diagonal - T.Load(x) - (link / p0);
                    p1 = diagonal - T.Load(x + T.Count) - (link / p1);
                    p2 = diagonal - T.Load(x + (2 * T.Count)) - (link / p2);
                    p3 = diagonal - T.Load(x + (3 * T.Count)) - (link / p3);
                    n0 += T.IfLess(p0, zero, one, zero);
                    n1 += T.IfLess(p1, zero, one, zero);
                    n2 += T.IfLess(p2, zero, one, zero);
                    n3 += T.IfLess(p3, zero, one, zero);
                    link = T.All((e[i] * e[i]) + 1e-300);
                }

                Move(x, ranks, n0, step);
                Move(x + T.Count, ranks + T.Count, n1, step);
                Move(x + (2 * T.Count), ranks + (2 * T.Count), n2, step);
                Move(x + (3 * T.Count), ranks + (3 * T.Count), n3, step);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static void Move(double* x, double* ranks, T below, double step) =>
            (T.Load(x) + T.IfLess(T.Load(ranks), below, T.All(-step), T.All(step))).Store(x);
    }

    // T − x is factored from above and from below. The vector is largest near the row where the two leave the least remainder γ:
    // it is set to 1 there and follows each factor outwards. Then γ / |z|² is Rayleigh's correction to x.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Twist<T>(int at)
        where T : struct, ILanes<T>
    {
        fixed (double* d = _tridiagonal.Diagonal, e = _tridiagonal.OffDiagonal, value = &_values[at + 1])
        fixed (double* above = &_fromAbove.Origin, below = &_fromBelow.Origin, z = &_columns[0, at])
        {
            nint step = _fromAbove.Stride, stride = _columns.Stride, last = size - 1;
            T x = T.Load(value), one = T.All(1), down = T.All(d[0]) - x, up = T.All(d[last]) - x;
            default(T).Store(below);
            default(T).Store(above + (last * step));
            for (nint i = 0, j = last; i < last; i++, j--)
            {
                T toAbove = T.All(-e[i]) / down, toBelow = T.All(-e[j - 1]) / up;
                toAbove.Store(above + (i * step));
                toBelow.Store(below + (j * step));
                down = T.MultiplyAdd(T.All(e[i]), toAbove, T.All(d[i + 1]) - x);
                up = T.MultiplyAdd(T.All(e[j - 1]), toBelow, T.All(d[j - 1]) - x);
            }

            T least = T.All(double.MaxValue), twist = default, squares = default, upper = one, lower = one;
            for (nint i = 0; i <= last; i++)
            {
                var gamma = T.All(d[i]) - x;
                gamma = i > 0 ? T.MultiplyAdd(T.All(e[i - 1]), T.Load(above + ((i - 1) * step)), gamma) : gamma;
                gamma = i < last ? T.MultiplyAdd(T.All(e[i]), T.Load(below + ((i + 1) * step)), gamma) : gamma;
                twist = T.IfLess(T.Abs(gamma), T.Abs(least), T.All(i), twist);
                least = T.IfLess(T.Abs(gamma), T.Abs(least), gamma, least);
            }

            for (var i = last; i >= 0; i--)
            {
                (upper = T.IfLess(T.All(i), twist, T.Load(above + (i * step)) * upper, one)).Store(z + (i * stride));
            }

            for (nint i = 0; i <= last; i++)
            {
                lower = T.IfLess(twist, T.All(i), T.Load(below + (i * step)) * lower, one);
                var element = lower * T.Load(z + (i * stride));
                element.Store(z + (i * stride));
                squares = T.MultiplyAdd(element, element, squares);
            }

            T.MultiplyAdd(squares, default, x + (least / squares)).Store(value);
            var scale = one / T.Sqrt(squares);
            for (nint i = 0; i <= last; i++)
            {
                (T.Load(z + (i * stride)) * scale).Store(z + (i * stride));
            }
        }
    }
}
