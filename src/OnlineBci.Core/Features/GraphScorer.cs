using OnlineBci.Core.Classifiers;
using OnlineBci.Core.Connectivity;
using OnlineBci.Core.Numerics;

namespace OnlineBci.Core.Features;

/// <summary>Laplacian ▸ denoise ▸ Gaussian rule.</summary>
internal sealed class GraphScorer(int channels, Denoising denoising, Classifier rule)
{
    private readonly LaplacianDenoiser _denoiser = new(channels, denoising);
    private readonly double[] _triangle = new double[Triangle.Length(channels)];

    /// <summary>Leaves the Laplacian denoised.</summary>
    public double Score(Matrix laplacian)
    {
        _denoiser.Denoise(laplacian);
        Triangle.Pack(laplacian, _triangle);
        return rule.Score(_triangle);
    }
}
