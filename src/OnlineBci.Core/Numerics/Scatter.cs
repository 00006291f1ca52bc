using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace OnlineBci.Core.Numerics;

/// <summary>
/// The scatter Σ (x − m)(x − m)ᵀ of some rows x about their mean m. It is never formed, so its cost grows only in step with the rows.
/// They are in single precision, as fetching them is most of that cost.
/// </summary>
internal sealed class Scatter
{
    private readonly IReadOnlyList<float[]> _rows;
    private readonly float[] _sum;
    private readonly float[] _direction;
    private readonly double[] _scratch;

    /// <param name="rows">At least one.</param>
    /// <param name="aboutZero">Whether m is 0, and not their mean.</param>
    public Scatter(IReadOnlyList<float[]> rows, bool aboutZero = false)
    {
        _rows = rows;
        _sum = new float[rows[0].Length];
        _direction = new float[_sum.Length];
        _scratch = new double[_sum.Length];
        Mean = aboutZero ? new double[_sum.Length] : rows.Centroid();
        foreach (var row in rows)
        {
            Vectors.AddScaled(Singles.ToDoubles(row, _scratch), Mean, -1);
            Trace += Vectors.Dot(_scratch, _scratch);
        }
    }

    public double[] Mean { get; }

    public double Trace { get; }

    public int Count => _rows.Count;

    /// <summary>Adds its product with a vector to <paramref name="image"/>.</summary>
    public void AddProduct(double[] vector, double[] image)
    {
        // At length 1, no unit of the rows can take the sums out of a float's range.
        var length = Math.Sqrt(Vectors.Dot(vector, vector)) + Vectors.Tiny;
        vector.CopyTo(_scratch, 0);
        Vectors.Scale(_scratch, 1 / length);
        Singles.Of(_scratch, _direction);
        var offset = Vectors.Dot(Mean, _scratch);
        var total = 0.0;
        Array.Clear(_sum);
        foreach (var row in _rows)
        {
            var along = (float)(Dot(row, _direction) - offset);
            AddScaled(_sum, row, along);
            total += along;
        }

        Vectors.AddScaled(image, Singles.ToDoubles(_sum, _scratch), length);
        Vectors.AddScaled(image, Mean, -total * length);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Dot(ReadOnlySpan<float> a, ReadOnlySpan<float> b)
    {
        ReadOnlySpan<Vector<float>> x = MemoryMarshal.Cast<float, Vector<float>>(a), y = MemoryMarshal.Cast<float, Vector<float>>(b);
        Vector<float> s0 = default, s1 = default, s2 = default, s3 = default;
        var i = 0;
        for (; i + 3 < x.Length; i += 4)
        {
            s0 = Vector.MultiplyAddEstimate(x[i], y[i], s0);
            s1 = Vector.MultiplyAddEstimate(x[i + 1], y[i + 1], s1);
            s2 = Vector.MultiplyAddEstimate(x[i + 2], y[i + 2], s2);
            s3 = Vector.MultiplyAddEstimate(x[i + 3], y[i + 3], s3);
        }

        double sum = Vector.Sum(s0 + s1 + (s2 + s3));
        for (i *= Vector<float>.Count; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddScaled(Span<float> target, ReadOnlySpan<float> source, float factor)
    {
        var to = MemoryMarshal.Cast<float, Vector<float>>(target);
        var from = MemoryMarshal.Cast<float, Vector<float>>(source)[..to.Length];
        for (var i = 0; i < to.Length; i++)
        {
            to[i] = Vector.MultiplyAddEstimate(from[i], new(factor), to[i]);
        }

        for (var i = to.Length * Vector<float>.Count; i < target.Length; i++)
        {
            target[i] += factor * source[i];
        }
    }
}
