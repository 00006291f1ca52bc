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

    // Bisection stops this far inside the least gap, from where one Rayleigh correction reaches full precision.
    private const double GapShare = 1e-5;

    private readonly Tridiagonalizer _tridiagonal = new(size);
    private readonly SymmetricEigen _whole = new(size);
    private readonly Matrix _columns = new(size, count);
    private readonly Matrix _fromAbove = new(size, WideLanes.Count);
    private readonly Matrix _fromBelow = new(size, WideLanes.Count);

    // From the rank before the first to the one after the last, and on to fill whole registers.
    private readonly double[] _ranks = [.. Enumerable.Range(first - 1, count + 2 + WideLanes.Count).Select(i => (double)i)];
    private readonly double[] _values = new double[count + 2 + WideLanes.Count];

    // For each of those, the last pivot and the number of negative ones.
    private readonly Matrix _sturm = new(2, count + 2);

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
        Array.Fill(_values, Math.Min(low, 0) + (width / 2));

        // Each eigenvalue lies within `reach` of its estimate. The margin keeps the ranks beyond the spectrum apart from its ends.
        for (var reach = 0.51 * width; !(reach < GapShare * LeastGap()); reach /= 2)
        {
            if (!(reach > GapShare * MinGap * width))
            {
                return false;
            }

            Bisect<T>(reach / 2);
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

    private double LeastGap()
    {
        var least = double.MaxValue;
        for (var i = 0; i <= count; i++)
        {
            least = double.MinNative(least, _values[i + 1] - _values[i]);
        }

        return least;
    }

    // As many pivots of T − x are negative as eigenvalues lie below x. All estimates go together, to hide the wait for each division.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Bisect<T>(double step)
        where T : struct, ILanes<T>
    {
        _sturm.Elements[.._sturm.Stride].Fill(1);
        _sturm.Elements[_sturm.Stride..].Clear();
        fixed (double* d = _tridiagonal.Diagonal, e = _tridiagonal.OffDiagonal, x = _values, ranks = _ranks)
        fixed (double* pivots = &_sturm[0, 0], below = &_sturm[1, 0])
        {
            nint estimates = count + 2;
            T zero = default, one = T.All(1), link = zero;
            for (var i = 0; i < size; i++)
            {
                var diagonal = T.All(d[i]);
                for (nint k = 0; k < estimates; k += T.Count)
                {
                    var pivot = diagonal - T.Load(x + k) - (link / T.Load(pivots + k));
                    pivot.Store(pivots + k);
                    (T.Load(below + k) + T.IfLess(pivot, zero, one, zero)).Store(below + k);
                }

                link = T.All((e[i] * e[i]) + 1e-300);
            }

            for (nint k = 0; k < estimates; k += T.Count)
            {
                (T.Load(x + k) + T.IfLess(T.Load(ranks + k), T.Load(below + k), T.All(-step), T.All(step))).Store(x + k);
            }
        }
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
