using MathNet.Numerics.LinearAlgebra;
using OnlineBci.Core.Numerics;

namespace OnlineBci.Core.Ica;

/// <summary>A signal taken apart into sources: sources = samples · Filters, and sources · Patterns is their part of the samples.</summary>
/// <param name="Filters">Channels × components.</param>
/// <param name="Patterns">Components × channels: how each source shows on the scalp.</param>
internal sealed record IndependentComponents(Matrix Filters, Matrix Patterns)
{
    // Eyes and heart are strong, so they lie among the leading principal components. The rest of the signal is left as it is.
    private const int MaxComponents = 32;

    // Some 20 samples for each unmixing weight. Infomax ignores the order of samples, so skipping some needs no low-pass.
    private const int MaxSamples = 20 * MaxComponents * MaxComponents;

    // A direction with less than this share of the largest variance holds only rounding, as after an average reference.
    private const double RankTolerance = 1e-7;

    public int Count => Patterns.Rows;

    /// <summary>Fits on segments of one length, each samples × channels, of a signal with mean 0.</summary>
    public static IndependentComponents Fit(IReadOnlyList<Matrix> segments)
    {
        var (whitening, colouring) = Whiten(segments);
        var step = (int)Math.Ceiling((double)segments.Sum(segment => segment.Rows) / MaxSamples);
        var toWhite = Matrix.From(whitening);
        var unmixing = Infomax.Unmix([.. segments.Select(segment => Products.Multiply(Thin(segment, step), toWhite))]).ToMathNet()
            .Transpose();
        return new(Matrix.From(whitening * unmixing), Matrix.From(unmixing.Inverse() * colouring));
    }

    /// <summary>The matrix that takes some components out of a sample: cleaned = matrix · sample.</summary>
    public double[][] Without(IEnumerable<int> components)
    {
        var removed = CreateMatrix.DenseDiagonal(Count, Count, i => components.Contains(i) ? 1.0 : 0);
        return (CreateMatrix.DenseIdentity<double>(Filters.Rows) - (Filters.ToMathNet() * removed * Patterns.ToMathNet())).ToColumnArrays();
    }

    private static (Matrix<double> Whitening, Matrix<double> Colouring) Whiten(IReadOnlyList<Matrix> segments)
    {
        var covariance = segments.Select(segment => Products.Gram(segment).ToMathNet() / segment.Rows / segments.Count)
            .Aggregate((a, b) => a + b);
        var eigen = covariance.Evd(Symmetricity.Symmetric);
        var leading = eigen.D.Diagonal().Zip(eigen.EigenVectors.EnumerateColumns()).Reverse()
            .Where(axis => axis.First > RankTolerance * eigen.EigenValues[^1].Real).Take(MaxComponents).ToArray();
        return (
            CreateMatrix.DenseOfColumnVectors(leading.Select(axis => axis.Second / Math.Sqrt(axis.First))),
            CreateMatrix.DenseOfRowVectors(leading.Select(axis => axis.Second * Math.Sqrt(axis.First))));
    }

    private static Matrix Thin(Matrix segment, int step)
    {
        var thinned = new Matrix(segment.Rows / step, segment.Columns);
        for (var i = 0; i < thinned.Rows; i++)
        {
            segment[i * step].CopyTo(thinned[i]);
        }

        return thinned;
    }
}
