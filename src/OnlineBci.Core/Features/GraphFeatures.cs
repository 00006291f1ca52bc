using OnlineBci.Core.Connectivity;
using OnlineBci.Core.Epochs;
using OnlineBci.Core.Numerics;
using OnlineBci.Core.Settings;

namespace OnlineBci.Core.Features;

/// <summary>
/// From a window's Laplacian to the features of the graph: its upper triangle after denoising. With a whitener V, that is done to V L Vᵀ,
/// and followed by the logarithm. Volume conduction makes up most of every graph alike, and V takes out what the calibration's graphs
/// share.
/// </summary>
internal sealed class GraphFeatures(int channels, Denoising denoising, double[][]? whitener)
{
    // A window has fewer independent spectra than a dense cap has channels, so the logarithm needs a floor. The mean eigenvalue is 1.
    private const double Floor = 0.3;

    /// <summary>What is added to the mean graph's diagonal, to keep it invertible under an average reference.</summary>
    public const double Ridge = 0.003;

    private readonly LaplacianDenoiser _denoiser = new(channels, denoising);
    private readonly Matrix? _whitener = whitener is null ? null : Matrix.FromRows(whitener).Transposed();
    private readonly Matrix _half = whitener is null ? Matrix.Empty : new(channels, channels);
    private readonly MatrixLogarithm? _logarithm = whitener is null ? null : new(channels);

    /// <summary>The packed Laplacians of the wanted windows; empty for the others.</summary>
    public static float[][] Laplacians(BandWindows unfiltered, DecoderSettings settings, Func<int, bool> isWanted)
    {
        var montage = unfiltered.Data.Montage;
        var laplacians = Array.ConvertAll(unfiltered.Data.Windows, float[] (_) => []);
        unfiltered.ForEach(isWanted, () =>
        {
            var graph = new CoherenceGraph(settings.Coherence(montage.Channels.Length, montage.Rate));
            var packed = new double[Triangle.Length(montage.Channels.Length)];
            return (i, window) =>
            {
                Triangle.Pack(graph.LaplacianOf(window), packed);
                laplacians[i] = Singles.Of(packed);
            };
        });
        return laplacians;
    }

    /// <summary>The symmetric inverse root of the mean graph, which keeps each node closest to its own electrode.</summary>
    public static double[][] WhitenerOf(IReadOnlyList<float[]> laplacians) =>
        SymmetricEigen.Map(Triangle.Unpack(laplacians.Centroid()), value => 1 / Math.Sqrt(Math.Max(value, 0) + Ridge)).ToRows();

    /// <summary>Overwrites many packed Laplacians with their features, on all cores, and returns them. An empty one stays empty.</summary>
    public static float[][] OfAll(float[][] laplacians, int channels, Denoising denoising, double[][]? whitener = null)
    {
        float[][] filled = [.. laplacians.Where(one => one is not [])];
        Cores.For(filled.Length, () =>
        {
            var features = new GraphFeatures(channels, denoising, whitener);
            var matrix = new Matrix(channels, channels);
            var packed = new double[Triangle.Length(channels)];
            return i =>
            {
                Triangle.Unpack(Singles.ToDoubles(filled[i], packed), matrix);
                features.Compute(matrix, packed);
                Singles.Of(packed, filled[i]);
            };
        });
        return laplacians;
    }

    /// <summary>It overwrites the Laplacian.</summary>
    public void Compute(Matrix laplacian, Span<double> features)
    {
        if (_whitener is not null)
        {
            Products.Multiply(laplacian, _whitener, _half);
            Products.Symmetric(_whitener, _half, laplacian);
        }

        _denoiser.Denoise(laplacian);
        if (_logarithm is not null)
        {
            laplacian.AddToDiagonal(Floor);
            _logarithm.Apply(laplacian);
        }

        Triangle.Pack(laplacian, features);
    }
}
