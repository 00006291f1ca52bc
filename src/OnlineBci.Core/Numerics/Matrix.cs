using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;

namespace OnlineBci.Core.Numerics;

/// <summary>
/// A row-major matrix laid out for the vector kernels: pinned, aligned to cache lines, and padded with zeros to whole tiles,
/// so that no kernel needs a remainder loop.
/// </summary>
internal sealed unsafe class Matrix
{
    public const int TileRows = 4;
    public const int TileColumns = 16;

    private readonly double[] _storage;
    private readonly int _origin;

    public Matrix(int rows, int columns)
    {
        Rows = rows;
        Columns = columns;
        Width = RoundUp(columns, TileColumns);

        // A stride of a large power of two would map a whole column onto a few cache sets.
        Stride = Width % 64 == 0 ? Width + 8 : Width;
        _storage = GC.AllocateArray<double>(checked((RoundUp(rows, TileRows) * Stride) + 8), pinned: true);
        _origin = (int)(-(nint)Unsafe.AsPointer(ref _storage[0]) & 63) / sizeof(double);
    }

    public static Matrix Empty { get; } = new(0, 0);

    public int Rows { get; }

    public int Columns { get; }

    /// <summary>The columns with their padding.</summary>
    public int Width { get; }

    /// <summary>The distance from one row to the next.</summary>
    public int Stride { get; }

    /// <summary>The first element. A kernel that holds it must keep the matrix alive.</summary>
    public ref double Origin => ref _storage[_origin];

    public ref double this[int row, int column] => ref _storage[_origin + (row * Stride) + column];

    public Span<double> this[int row] => _storage.AsSpan(_origin + (row * Stride), Columns);

    /// <summary>Every row with its padding, for operations that keep zero at zero.</summary>
    public Span<double> Elements => _storage.AsSpan(_origin, Rows * Stride);

    public static int RoundUp(int value, int multiple) => (value + multiple - 1) / multiple * multiple;

    public static Matrix FromRows(IReadOnlyList<double[]> rows)
    {
        var matrix = new Matrix(rows.Count, rows[0].Length);
        for (var i = 0; i < rows.Count; i++)
        {
            rows[i].CopyTo(matrix[i]);
        }

        return matrix;
    }

    public static Matrix Identity(int size)
    {
        var identity = new Matrix(size, size);
        identity.AddToDiagonal(1);
        return identity;
    }

    public static Matrix Sum(IEnumerable<Matrix> terms)
    {
        var sum = terms.First().Clone();
        foreach (var term in terms.Skip(1))
        {
            sum.Add(term);
        }

        return sum;
    }

    public static Matrix From(Matrix<double> matrix) => FromRows(matrix.ToRowArrays());

    /// <summary>A copy for maths that is not hot.</summary>
    public Matrix<double> ToMathNet() => CreateMatrix.DenseOfRowArrays(ToRows());

    public double[][] ToRows() => [.. Enumerable.Range(0, Rows).Select(i => this[i].ToArray())];

    public Matrix Clone()
    {
        var copy = new Matrix(Rows, Columns);
        CopyTo(copy);
        return copy;
    }

    public void CopyTo(Matrix target) => Elements.CopyTo(target.Elements);

    public void Scale(double factor) => Vectors.Scale(Elements, factor);

    /// <summary>Adds <paramref name="factor"/> times a matrix of the same shape.</summary>
    public void Add(Matrix other, double factor = 1) => Vectors.AddScaled(Elements, other.Elements, factor);

    public void ClearColumn(int column)
    {
        for (var i = 0; i < Rows; i++)
        {
            this[i, column] = 0;
        }
    }

    public void AddToDiagonal(double value)
    {
        for (var i = 0; i < Rows; i++)
        {
            this[i, i] += value;
        }
    }

    public double Trace()
    {
        var sum = 0.0;
        for (var i = 0; i < Rows; i++)
        {
            sum += this[i, i];
        }

        return sum;
    }

    public Matrix Transposed()
    {
        var result = new Matrix(Columns, Rows);
        TransposeTo(result);
        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void TransposeTo(Matrix target)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual((target.Columns, target.Rows), (Rows, Columns));
        fixed (double* origin = &Origin, corner = &target.Origin)
        {
            nint stride = Stride, targetStride = target.Stride, columns = Columns;
            for (nint i = 0; i < Rows; i += TileRows)
            {
                // Four rows at a time. Surplus ones are padding, and land in padding.
                double* from = origin + (i * stride), to = corner + i;
                for (nint j = 0; j < columns; j++, from++, to += targetStride)
                {
                    to[0] = from[0];
                    to[1] = from[stride];
                    to[2] = from[2 * stride];
                    to[3] = from[3 * stride];
                }
            }
        }
    }

    /// <summary>Copies the upper triangle onto the lower one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MirrorUpper()
    {
        fixed (double* origin = &Origin)
        {
            nint stride = Stride;
            for (var i = 1; i < Rows; i++)
            {
                double* row = origin + (i * stride), column = origin + i;
                for (var j = 0; j < i; j++, column += stride)
                {
                    row[j] = *column;
                }
            }
        }
    }
}
