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

    /// <summary>Fits on stretches of one length, each samples × channels, of a signal with mean 0.</summary>
    public static IndependentComponents Fit(IReadOnlyList<Matrix> stretches)
    {
        var (whitening, colouring) = Whiten(stretches);
        var step = (int)Math.Ceiling((double)stretches.Sum(stretch => stretch.Rows) / MaxSamples);
        var unmixing = Infomax.Unmix([.. stretches.Select(stretch => Products.Multiply(Thin(stretch, step), whitening))]).Transposed();

        // U⁻¹ = (UᵀU)⁻¹ Uᵀ, which is accurate because U is well conditioned on white input.
        var mixing = Products.Multiply(SymmetricEigen.Map(Products.Gram(unmixing), value => 1 / value), unmixing.Transposed());
        return new(Products.Multiply(whitening, unmixing), Products.Multiply(mixing, colouring));
    }

    /// <summary>The matrix that takes some components out of a sample: cleaned = matrix · sample.</summary>
    public double[][] Without(IEnumerable<int> components)
    {
        var matrix = new Matrix(Filters.Rows, Filters.Rows);
        matrix.AddToDiagonal(1);
        var filters = Filters.Transposed();
        foreach (var component in components)
        {
            for (var channel = 0; channel < matrix.Rows; channel++)
            {
                Vectors.AddScaled(matrix[channel], filters[component], -Patterns[component, channel]);
            }
        }

        return matrix.ToRows();
    }

    private static (Matrix Whitening, Matrix Colouring) Whiten(IReadOnlyList<Matrix> stretches)
    {
        var channels = stretches[0].Columns;
        var covariance = new Matrix(channels, channels);
        foreach (var stretch in stretches)
        {
            covariance.Add(Products.Gram(stretch), 1.0 / stretch.Rows / stretches.Count);
        }

        var eigen = SymmetricEigen.Of(covariance);
        var rank = Math.Min(MaxComponents, eigen.Values.Count(value => value > RankTolerance * eigen.Values[^1]));
        Matrix whitening = new(rank, channels), colouring = new(rank, channels);
        for (var i = 0; i < rank; i++)
        {
            var axis = channels - 1 - i;
            Vectors.AddScaled(whitening[i], eigen.Vectors[axis], 1 / Math.Sqrt(eigen.Values[axis]));
            Vectors.AddScaled(colouring[i], eigen.Vectors[axis], Math.Sqrt(eigen.Values[axis]));
        }

        return (whitening.Transposed(), colouring);
    }

    private static Matrix Thin(Matrix stretch, int step)
    {
        var thinned = new Matrix(stretch.Rows / step, stretch.Columns);
        for (var i = 0; i < thinned.Rows; i++)
        {
            stretch[i * step].CopyTo(thinned[i]);
        }

        return thinned;
    }
}
