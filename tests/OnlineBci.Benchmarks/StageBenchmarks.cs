using BenchmarkDotNet.Attributes;
using MathNet.Numerics.LinearAlgebra;
using OnlineBci.Core.Connectivity;
using OnlineBci.Core.Features;
using OnlineBci.Core.Numerics;
using OnlineBci.Core.Preprocessing;
using OnlineBci.Core.Settings;
using OnlineBci.Core.Signals;
using Matrix = OnlineBci.Core.Numerics.Matrix;

namespace OnlineBci.Benchmarks;

/// <summary>The parts of a fused window at 74 channels and 250 Hz, each with its data in the cache.</summary>
public class StageBenchmarks
{
    private const int Channels = 74;

    private readonly Workload _workload = new(DetectorKind.Fused, Channels, 250);
    private readonly WelchCoherence _coherence = new(Channels, 250, 250, 0.25, new DecoderSettings().Band);
    private readonly LaplacianDenoiser _denoiser = new(Channels, Denoising.Keeping(0.4, Channels, DenoisingRule.Level));
    private readonly MatrixLogarithm _logarithm = new(Channels);
    private readonly SymmetricEigen _eigen = new(Channels);
    private readonly Matrix _result = new(Channels, Channels);
    private readonly Matrix _window;
    private readonly Matrix _laplacian;
    private readonly Matrix _covariance;
    private readonly Windower _windower;
    private readonly PowerScorer _delay;
    private readonly PowerScorer _tangent;
    private int _hop;

    public StageBenchmarks()
    {
        var detector = _workload.Model.Content.Detector;
        _windower = new(_workload.Layout, [.. Enumerable.Range(0, Channels)], 250, 1, 0.5, detector.Bands);
        (_delay, _tangent) = (new(detector.Branches[0], 250), new(detector.Branches[^1], 250));
        _window = _workload.Decoder.Features.WindowIn(Band.Rhythms).Clone();
        (_covariance, _laplacian) = (Products.Gram(_window), new(Channels, Channels));
        _coherence.Compute(_window, _laplacian);
        Laplacian.FromAdjacency(_laplacian);
    }

    [Benchmark]
    public void CheckAndFilter()
    {
        for (var samples = _workload.Hop(_hop++); !samples.IsEmpty; samples = samples[Channels..])
        {
            _windower.Push(samples[..Channels]);
        }
    }

    [Benchmark]
    public void Coherence() => _coherence.Compute(_window, _result);

    [Benchmark]
    public void Denoise()
    {
        _laplacian.CopyTo(_result);
        _denoiser.Denoise(_result);
    }

    [Benchmark]
    public double DelayBranch() => _delay.Vote(_window);

    [Benchmark]
    public double TangentBranch() => _tangent.Vote(_window);

    [Benchmark]
    public void Covariance() => Products.Upper(_window, _window, _result, _window.Rows);

    [Benchmark]
    public void Logarithm()
    {
        _covariance.CopyTo(_result);
        _logarithm.Apply(_result);
    }

    [Benchmark]
    public void Eigen() => _eigen.Decompose(_covariance);

    [Benchmark]
    public object EigenInMathNet() => CreateMatrix.DenseOfRowArrays(_covariance.ToRows()).Evd(Symmetricity.Symmetric);
}
