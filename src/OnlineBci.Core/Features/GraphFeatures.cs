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
    public static double[][] Laplacians(BandWindows unfiltered, DecoderSettings settings, Func<int, bool> isWanted)
    {
        var montage = unfiltered.Data.Montage;
        return Cores.Map(
            [.. Enumerable.Range(0, unfiltered.Data.Windows.Length)],
            () => (Graph: new CoherenceGraph(settings.Coherence(montage.Channels.Length, montage.Rate)), Window: unfiltered.NewSpace()),
            (i, space) => isWanted(i) ? Triangle.Pack(space.Graph.LaplacianOf(unfiltered.Load(i, space.Window))) : []);
    }

    /// <summary>The symmetric inverse root of the mean graph, which keeps each node closest to its own electrode.</summary>
    public static double[][] WhitenerOf(IReadOnlyList<double[]> laplacians) =>
        SymmetricEigen.Map(Triangle.Unpack(laplacians.Centroid()), value => 1 / Math.Sqrt(Math.Max(value, 0) + Ridge)).ToRows();

    /// <summary>The features of many packed Laplacians, on all cores. An empty one stays empty.</summary>
    public static double[][] OfAll(double[][] laplacians, int channels, Denoising denoising, double[][]? whitener = null) => Cores.Map(
        laplacians,
        () => (Features: new GraphFeatures(channels, denoising, whitener), Matrix: new Matrix(channels, channels)),
        (one, space) =>
        {
            var features = new double[one.Length];
            if (one is not [])
            {
                Triangle.Unpack(one, space.Matrix);
                space.Features.Compute(space.Matrix, features);
            }

            return features;
        });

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
