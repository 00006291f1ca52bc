using System.Runtime.CompilerServices;
using MathNet.Numerics.Integration;

namespace OnlineBci.Core.Numerics;

/// <summary>
/// The logarithm of positive definite matrices of one size, without their eigenvectors. With A = Q T Qᵀ and T tridiagonal,
/// log T = ln c + ∫₀^∞ [1 / (c + s) − (T + s)⁻¹] ds for any c > 0, and each inverse in a quadrature of that costs only n² / 2 steps.
/// </summary>
internal sealed unsafe class MatrixLogarithm(int size)
{
    // The quadrature's error is about this.
    private const double Tolerance = 1e-10;

    // The logarithm of the largest condition number that it takes, and the nodes which that needs.
    private const double MaxSpan = 34;
    private const int MaxNodes = 64;
    private const int NodesAtOnce = 4;

    private static readonly GaussLegendreRule[] Rules =
        [.. Enumerable.Range(1, MaxNodes / NodesAtOnce).Select(i => new GaussLegendreRule(0, 1, i * NodesAtOnce))];

    private readonly Tridiagonalizer _tridiagonal = new(size);
    private readonly Matrix _inner = new(size, size);
    private readonly double[] _shifts = new double[MaxNodes];
    private readonly double[] _weights = new double[MaxNodes];

    // A row for each of T's, and a column for each node.
    private readonly Matrix _ratios = new(size, MaxNodes);
    private readonly Matrix _diagonals = new(size, MaxNodes);

    // Any row of the identity can be loaded from here. Its zeros are not quite 0, which keeps slow subnormal numbers away.
    private readonly double[] _unit =
        [.. Enumerable.Range(-WideLanes.Count, size + (2 * WideLanes.Count)).Select(i => i == 0 ? 1 : 1e-150)];

    /// <summary>Replaces a matrix by its logarithm. Eigenvalues below 1e-100 count as that.</summary>
    public void Apply(Matrix a)
    {
        _tridiagonal.Reduce(a);
        var least = 1 / TraceOfInverse();
        var most = Math.Max(_tridiagonal.Bounds().High, 2 * least);
        if (!(least > 1e-100 && Math.Log(most / least) < MaxSpan))
        {
            // Singular to working precision, which a covariance with a floor is not.
            SymmetricEigen.Map(a, value => Math.Log(Math.Max(value, 1e-100))).CopyTo(a);
            return;
        }

        var count = PlaceNodes(least, most);
        _inner.Elements.Clear();
        if (WideLanes.IsSupported)
        {
            Factor<WideLanes>(count);
            AddInverses<WideLanes>(count);
        }
        else
        {
            Factor<PortableLanes>(count);
            AddInverses<PortableLanes>(count);
        }

        var constant = Math.Log(least);
        for (var k = 0; k < count; k++)
        {
            constant += _weights[k] / (least + _shifts[k]);
        }

        _inner.AddToDiagonal(constant);
        _inner.MirrorUpper();
        _tridiagonal.Restore(_inner);
        _inner.TransposeTo(a);
        a.MirrorUpper();
    }

    // The derivative of ln det (T + s) at 0, which is above the reciprocal of every eigenvalue. NaN unless T is positive definite.
    private double TraceOfInverse()
    {
        double trace = 0, pivot = 1, slope = 0, link = 0;
        for (var i = 0; i < size && pivot > 0; i++)
        {
            var ratio = link / pivot;
            pivot = _tridiagonal.Diagonal[i] - (ratio * link);
            slope = 1 + (ratio * ratio * slope);
            trace = trace + (slope / pivot);
            link = _tridiagonal.OffDiagonal[i];
        }

        return pivot > 0 ? trace : double.NaN;
    }

    // Gauss-Legendre in v = ln ((s + least) / (s + most)). There the poles of every eigenvalue lie π from the real axis, so the error
    // falls with each node by the square of the largest Bernstein ellipse that stays between them.
    private int PlaceNodes(double least, double most)
    {
        var span = Math.Log(most / least);
        var needed = -Math.Log(Tolerance) / (2 * Math.Asinh(2 * Math.PI / span));
        var rule = Rules[(int)(needed / NodesAtOnce)];
        for (var node = 0; node < rule.Order; node++)
        {
            var ratio = Math.Exp(-span * rule.GetAbscissa(node));
            var shift = ((most * ratio) - least) / (1 - ratio);
            _shifts[node] = shift;
            _weights[node] = span * rule.GetWeight(node) * (shift + least) / (1 - ratio);
        }

        return rule.Order;
    }

    // With pivots pᵢ of T + s and rᵢ = −eᵢ / pᵢ, its inverse has Gᵢᵢ = 1 / pᵢ + rᵢ² Gᵢ₊₁,ᵢ₊₁. That is kept times −weight.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Factor<T>(int count)
        where T : struct, ILanes<T>
    {
        fixed (double* d = _tridiagonal.Diagonal, e = _tridiagonal.OffDiagonal, shifts = _shifts, weights = _weights)
        fixed (double* ratios = &_ratios.Origin, diagonals = &_diagonals.Origin)
        {
            nint stride = _ratios.Stride;
            for (nint i = 0, at = 0; i < size; i++, at += stride)
            {
                for (var k = 0; k < count; k += T.Count)
                {
                    var pivot = T.All(d[i]) + T.Load(shifts + k);
                    pivot = i == 0 ? pivot : T.MultiplyAdd(T.All(e[i - 1]), T.Load(ratios + at - stride + k), pivot);
                    var minusInverse = T.All(-1) / pivot;
                    (T.All(e[i]) * minusInverse).Store(ratios + at + k);
                    (T.Load(weights + k) * minusInverse).Store(diagonals + at + k);
                }
            }

            for (var at = (size - 2) * stride; at >= 0; at -= stride)
            {
                for (var k = at; k < at + count; k += T.Count)
                {
                    T.MultiplyAdd(T.Load(ratios + k) * T.Load(ratios + k), T.Load(diagonals + stride + k), T.Load(diagonals + k))
                        .Store(diagonals + k);
                }
            }
        }
    }

    // Above the diagonal Gᵢⱼ = rᵢ Gᵢ₊₁,ⱼ. So a register of columns climbs from the diagonal to the top, for four nodes at a time.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddInverses<T>(int count)
        where T : struct, ILanes<T>
    {
        fixed (double* ratios = &_ratios.Origin, diagonals = &_diagonals.Origin, sums = &_inner.Origin, one = &_unit[WideLanes.Count])
        {
            nint stride = _ratios.Stride, sumStride = _inner.Stride;
            for (var j = 0; j < size; j += T.Count)
            {
                for (var k = 0; k < count; k += NodesAtOnce)
                {
                    nint i = Math.Min(j + T.Count, size) - 1;
                    double* r = ratios + (i * stride) + k, g = diagonals + (i * stride) + k, sum = sums + (i * sumStride) + j;
                    for (T g0 = default, g1 = default, g2 = default, g3 = default; i >= 0; i--, r -= stride, g -= stride, sum -= sumStride)
                    {
                        var unit = T.Load(one + j - i);
                        g0 = T.MultiplyAdd(T.All(r[0]), g0, T.All(g[0]) * unit);
                        g1 = T.MultiplyAdd(T.All(r[1]), g1, T.All(g[1]) * unit);
                        g2 = T.MultiplyAdd(T.All(r[2]), g2, T.All(g[2]) * unit);
                        g3 = T.MultiplyAdd(T.All(r[3]), g3, T.All(g[3]) * unit);
                        (T.Load(sum) + (g0 + g1 + (g2 + g3))).Store(sum);
                    }
                }
            }
        }
    }
}
