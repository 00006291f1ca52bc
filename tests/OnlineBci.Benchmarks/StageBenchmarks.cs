using BenchmarkDotNet.Attributes;
using OnlineBci.Core.Connectivity;
using OnlineBci.Core.Features;
using OnlineBci.Core.Numerics;
using OnlineBci.Core.Preprocessing;
using OnlineBci.Core.Settings;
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
    private readonly Matrix _result = new(Channels, Channels);
    private readonly Matrix _window;
    private readonly Matrix _laplacian;
    private readonly Matrix _covariance;
    private readonly Windower _windower;
    private readonly FilterBank _bank;
    private readonly FeatureExtractor _cssp;
    private readonly FeatureExtractor _tangent;
    private readonly double[] _features = new double[Triangle.Length(74)];
    private int _hop;

    public StageBenchmarks()
    {
        var detector = _workload.Model.Content.Detector;
        _windower = new(_workload.Layout, [.. Enumerable.Range(0, Channels)], 250, 1, 0.5);
        _bank = new(_workload.Model.Content.Montage, 250, detector.Bands);
        _cssp = detector.Branches[0].CreateExtractor(250);
        _tangent = detector.Branches[^1].CreateExtractor(250);
        CheckAndFilter();
        CheckAndFilter();
        _window = _windower.Rhythms().Clone();
        _covariance = Products.Gram(_window);
        _laplacian = new CoherenceGraph(_coherence).LaplacianOf(_window);
    }

    [Benchmark]
    public void CheckAndFilter()
    {
        for (var samples = _workload.Hop(_hop++); !samples.IsEmpty; samples = samples[Channels..])
        {
            _windower.Push(samples[..Channels]);
        }

        _bank.Advance(new() { UnitScale = 1 }, _windower.NewSamples, _windower.NewSampleCount);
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
    public void CsspBranch() => _cssp(_window, _features);

    [Benchmark]
    public void TangentBranch() => _tangent(_window, _features);

    [Benchmark]
    public void Covariance() => Products.Upper(_window, _window, _result, _window.Rows);

    [Benchmark]
    public void Logarithm()
    {
        _covariance.CopyTo(_result);
        _logarithm.Apply(_result);
    }
}
