using OnlineBci.Core.Classifiers;
using OnlineBci.Core.Connectivity;
using OnlineBci.Core.Numerics;

namespace OnlineBci.Core.Features;

/// <summary>The paper's chain for one window: coherence ▸ Laplacian ▸ denoising ▸ log-likelihood ratio.</summary>
internal sealed class GraphScorer(WelchCoherence coherence, Denoising denoising, Classifier classifier)
{
    private readonly CoherenceGraph _graph = new(coherence);
    private readonly LaplacianDenoiser _denoiser = new(coherence.Channels, denoising);
    private readonly double[] _features = new double[Triangle.Length(coherence.Channels)];

    public double Score(Matrix window)
    {
        var laplacian = _graph.LaplacianOf(window);
        _denoiser.Denoise(laplacian);
        Triangle.Pack(laplacian, _features);
        return classifier.Score(_features);
    }
}
