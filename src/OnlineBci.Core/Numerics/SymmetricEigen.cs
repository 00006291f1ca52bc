using System.Runtime.CompilerServices;

namespace OnlineBci.Core.Numerics;

/// <summary>
/// Eigenvalues and eigenvectors of symmetric matrices of one size, by Householder reduction and the implicit QL method.
/// It allocates nothing after construction. Only windows and the fitting of their branches use it; cold code takes MathNet's.
/// </summary>
internal sealed unsafe class SymmetricEigen(int size)
{
    private const double Epsilon = 2.220446049250313e-16;
    private const int MaxSweeps = 100;

    private readonly Tridiagonalizer _tridiagonalizer = new(size);
    private readonly Matrix _unsorted = new(size, size);
    private readonly double[] _offDiagonal = new double[size];
    private readonly int[] _order = new int[size];

    /// <summary>The eigenvalues, rising.</summary>
    public double[] Values { get; } = new double[size];

    /// <summary>Row i is the unit eigenvector of <c>Values[i]</c>.</summary>
    public Matrix Vectors { get; } = new(size, size);

    public static SymmetricEigen Of(Matrix a)
    {
        var eigen = new SymmetricEigen(a.Rows);
        eigen.Decompose(a);
        return eigen;
    }

    /// <summary>f(A): the matrix with A's eigenvectors and each eigenvalue mapped.</summary>
    public static Matrix Map(Matrix a, Func<double, double> f)
    {
        var eigen = Of(a);
        var scaled = eigen.Vectors.Clone();
        for (var i = 0; i < a.Rows; i++)
        {
            Numerics.Vectors.Scale(scaled[i], f(eigen.Values[i]));
        }

        var result = new Matrix(a.Rows, a.Rows);
        Products.Symmetric(scaled, eigen.Vectors, result);
        return result;
    }

    public void Decompose(Matrix a)
    {
        _tridiagonalizer.Reduce(a);
        _tridiagonalizer.Diagonal.CopyTo(Values, 0);
        _tridiagonalizer.OffDiagonal.CopyTo(_offDiagonal, 0);
        _tridiagonalizer.FormQ(Vectors);
        Vectors.TransposeTo(_unsorted);
        if (WideLanes.IsSupported)
        {
            Diagonalize<WideLanes>();
        }
        else
        {
            Diagonalize<PortableLanes>();
        }

        for (var i = 0; i < size; i++)
        {
            _order[i] = i;
        }

        Values.AsSpan().Sort(_order.AsSpan());
        for (var i = 0; i < size; i++)
        {
            _unsorted[_order[i]].CopyTo(Vectors[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Diagonalize<T>()
        where T : struct, ILanes<T>
    {
        var (low, high) = _tridiagonalizer.Bounds();
        var negligible = Epsilon * Math.Max(-low, high);
        fixed (double* d = Values, e = _offDiagonal, vectors = &_unsorted.Origin)
        {
            for (var first = 0; first < size; first++)
            {
                for (var sweep = 0; sweep < MaxSweeps; sweep++)
                {
                    var last = first;
                    while (Math.Abs(e[last]) > negligible)
                    {
                        last++;
                    }

                    if (last == first)
                    {
                        break;
                    }

                    Sweep<T>(d, e, first, last, vectors);
                }
            }
        }
    }

    // Chases a Wilkinson-shifted bulge up the block. The rotations of the vectors run while the next square root is pending.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sweep<T>(double* d, double* e, int first, int last, double* vectors)
        where T : struct, ILanes<T>
    {
        nint stride = _unsorted.Stride, columns = size;
        var g = (d[first + 1] - d[first]) / (2 * e[first]);
        g = d[last] - d[first] + (e[first] / (g + Math.CopySign(Math.Sqrt((g * g) + 1), g)));
        double sine = 1, cosine = 1, p = 0;
        for (var i = last - 1; i >= first; i--)
        {
            double f = sine * e[i], b = cosine * e[i], r = Math.Sqrt((f * f) + (g * g));
            e[i + 1] = r;
            if (r == 0)
            {
                d[i + 1] -= p;
                e[last] = 0;
                return;
            }

            sine = f / r;
            cosine = g / r;
            g = d[i + 1] - p;
            r = ((d[i] - g) * sine) + (2 * b * cosine);
            p = sine * r;
            d[i + 1] = g + p;
            g = (cosine * r) - b;

            T c = T.All(cosine), s = T.All(sine), minusS = T.All(-sine);
            double* upper = vectors + (i * stride), lower = upper + stride;
            for (nint j = 0; j < columns; j += T.Count)
            {
                T x = T.Load(upper + j), y = T.Load(lower + j);
                T.MultiplyAdd(s, x, c * y).Store(lower + j);
                T.MultiplyAdd(minusS, y, c * x).Store(upper + j);
            }
        }

        d[first] -= p;
        e[first] = g;
        e[last] = 0;
    }
}
