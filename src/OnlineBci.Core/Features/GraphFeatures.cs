using OnlineBci.Core.Connectivity;
using OnlineBci.Core.Numerics;

namespace OnlineBci.Core.Features;

/// <summary>The paper's chain for one window: coherence ▸ Laplacian ▸ denoising ▸ its upper triangle.</summary>
internal sealed class GraphFeatures(WelchCoherence coherence, Denoising denoising)
{
    private readonly CoherenceGraph _graph = new(coherence);
    private readonly LaplacianDenoiser _denoiser = new(coherence.Channels, denoising);

    public void Compute(Matrix window, Span<double> features)
    {
        var laplacian = _graph.LaplacianOf(window);
        _denoiser.Denoise(laplacian);
        Triangle.Pack(laplacian, features);
    }
}
