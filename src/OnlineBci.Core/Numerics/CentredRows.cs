namespace OnlineBci.Core.Numerics;

/// <summary>The matrix X whose rows are observations less their group's mean. It is large, so it is formed only where it must be.</summary>
internal sealed class CentredRows(params (IReadOnlyList<double[]> Rows, double[] Mean)[] groups)
{
    private const int Slab = 256;

    private readonly (double[] Values, double[] Mean)[] _rows =
        [.. groups.SelectMany(group => group.Rows.Select(row => (row, group.Mean)))];

    public int Rows => _rows.Length;

    public int Columns { get; } = groups[0].Mean.Length;

    public Matrix ToMatrix()
    {
        var matrix = new Matrix(Rows, Columns);
        Fill(matrix, 0, 0);
        return matrix;
    }

    /// <summary>X Xᵀ, summed over slabs of columns that fit the cache.</summary>
    public Matrix RowProducts()
    {
        Matrix slab = new(Rows, Slab), turned = new(Slab, Rows), sum = new(Rows, Rows);
        for (var first = 0; first < Columns; first += Slab)
        {
            Cores.ThrowIfCancelled();
            Fill(slab, 0, first);
            slab.TransposeTo(turned);
            Products.AddUpper(turned, turned, sum, Math.Min(Slab, Columns - first));
        }

        sum.MirrorUpper();
        return sum;
    }

    /// <summary>Xᵀ X, likewise over slabs of rows.</summary>
    public Matrix ColumnProducts()
    {
        Matrix slab = new(Slab, Columns), sum = new(Columns, Columns);
        for (var first = 0; first < Rows; first += Slab)
        {
            Cores.ThrowIfCancelled();
            Fill(slab, first, 0);
            Products.AddUpper(slab, slab, sum, Math.Min(Slab, Rows - first));
        }

        sum.MirrorUpper();
        return sum;
    }

    /// <summary>Each row of X in turn, in one reused array.</summary>
    public IEnumerable<double[]> Each()
    {
        var centred = new double[Columns];
        foreach (var (values, mean) in _rows)
        {
            values.CopyTo(centred, 0);
            Vectors.AddScaled(centred, mean, -1);
            yield return centred;
        }
    }

    private void Fill(Matrix target, int firstRow, int firstColumn)
    {
        var count = Math.Min(target.Columns, Columns - firstColumn);
        for (var i = 0; i < Math.Min(target.Rows, Rows - firstRow); i++)
        {
            var (values, mean) = _rows[firstRow + i];
            values.AsSpan(firstColumn, count).CopyTo(target[i]);
            Vectors.AddScaled(target[i][..count], mean.AsSpan(firstColumn), -1);
        }
    }
}
