using System.Numerics.Tensors;

namespace OnlineBci.Core.Numerics;

/// <summary>In-place arithmetic on vectors. A source may be longer than its target.</summary>
internal static class Vectors
{
    /// <summary>Stands in for 0 under a division or a logarithm: far below any signal, and its square is still a normal number.</summary>
    public const double Tiny = 1e-100;

    /// <summary>Σ aᵢ bᵢ.</summary>
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b) => TensorPrimitives.Dot(a, b[..a.Length]);

    /// <summary>target += factor · source.</summary>
    public static void AddScaled(Span<double> target, ReadOnlySpan<double> source, double factor) =>
        TensorPrimitives.MultiplyAddEstimate(source[..target.Length], factor, target, target);

    /// <summary>target *= factor.</summary>
    public static void Scale(Span<double> target, double factor) => TensorPrimitives.Multiply(target, factor, target);

    /// <summary>targetᵢ += aᵢ bᵢ.</summary>
    public static void AddProducts(Span<double> target, ReadOnlySpan<double> a, ReadOnlySpan<double> b) =>
        TensorPrimitives.MultiplyAddEstimate(a[..target.Length], b[..target.Length], target, target);
}
