using BenchmarkDotNet.Attributes;
using OnlineBci.Core.Connectivity;
using OnlineBci.Core.Features;
using OnlineBci.Core.Numerics;
using OnlineBci.Core.Preprocessing;
using OnlineBci.Core.Settings;
using Matrix = OnlineBci.Core.Numerics.Matrix;

namespace OnlineBci.Benchmarks;

/// <summary>The parts of a fused window at 74 channels and 250 Hz, each on a whole window with its data in the cache.</summary>
[ShareOfPeak]
[MinColumn]
public class StageBenchmarks
{
    private const int Channels = 74;
    private const int Samples = 250;
    private const int Square = Channels * Channels;
    private const int Cube = Square * Channels;
    private const int PeakMultiplyAdds = 960_000;

    // Five a section: three sections clean, and two make each of nine bands.
    private const int FilterCost = 5 * (3 + (2 * 9)) * Channels * Samples / 2;

    // Seven segments of 62 samples, each with the sines and cosines of four bins.
    private const int CoherenceCost = 7 * 8 * ((62 * Channels) + (Square / 2));

    // The reduction, the way back, and about 24 inverses.
    private const int ReductionCost = 2 * Cube / 3;
    private const int LogarithmCost = ReductionCost + Cube + (24 * Square / 2);

    // The reduction, and 16 eigenvectors turned back and multiplied out. The bisection divides, and is not counted.
    private const int DenoiseCost = ReductionCost + (16 * Square * 3 / 2);
    private const int CovarianceCost = Samples * Square / 2;
    private const int CsspCost = (Samples * 16 * ((2 * Channels) + 8)) + (2 * 16 * 16 * 16);

    private readonly Workload _workload = new(DetectorKind.Fused, Channels, 250);
    private readonly WelchCoherence _coherence = new DecoderSettings().Coherence(Channels, 250);
    private readonly LaplacianDenoiser _denoiser = new(Channels, Denoising.Keeping(0.4, Channels, DenoisingRule.Level));
    private readonly MatrixLogarithm _logarithm = new(Channels);
    private readonly Matrix _result = new(Channels, Channels);
    private readonly Tridiagonalizer _tridiagonalizer = new(Channels);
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
        _covariance.AddToDiagonal(LogCovariance.FloorOf(_window) * Samples);
        _laplacian = new CoherenceGraph(_coherence).LaplacianOf(_window);
    }

    /// <summary>Nothing but multiply-adds in the widest registers.</summary>
    [Benchmark]
    [MultiplyAdds(PeakMultiplyAdds)]
    public double Peak() => WideLanes.IsSupported ? Spin<WideLanes>(_features[0]) : Spin<PortableLanes>(_features[0]);

    [Benchmark]
    [MultiplyAdds(FilterCost)]
    public void CheckAndFilter()
    {
        for (var samples = _workload.Hop(_hop++); !samples.IsEmpty; samples = samples[Channels..])
        {
            _windower.Push(samples[..Channels]);
        }

        _bank.Advance(new() { UnitScale = 1 }, _windower.NewSamples, _windower.NewSampleCount);
    }

    [Benchmark]
    [MultiplyAdds(CoherenceCost)]
    public void Coherence() => _coherence.Compute(_window, _result);

    [Benchmark]
    [MultiplyAdds(DenoiseCost)]
    public void Denoise()
    {
        _laplacian.CopyTo(_result);
        _denoiser.Denoise(_result);
    }

    [Benchmark]
    [MultiplyAdds(CsspCost)]
    public void CsspBranch() => _cssp(_window, _features);

    [Benchmark]
    [MultiplyAdds(CovarianceCost + (3 * Cube / 2) + LogarithmCost)]
    public void TangentBranch() => _tangent(_window, _features);

    [Benchmark]
    [MultiplyAdds(CovarianceCost)]
    public void Covariance() => Products.Upper(_window, _window, _result, _window.Rows);

    [Benchmark]
    [MultiplyAdds(LogarithmCost)]
    public void Logarithm()
    {
        _covariance.CopyTo(_result);
        _logarithm.Apply(_result);
    }

    [Benchmark]
    [MultiplyAdds(Cube)]
    public void Product() => Products.Multiply(_covariance, _laplacian, _result);

    [Benchmark]
    [MultiplyAdds(ReductionCost)]
    public void Reduction() => _tridiagonalizer.Reduce(_covariance);

    // Twelve independent sums are more than any core needs to keep its units busy.
    private static double Spin<T>(double seed)
        where T : struct, ILanes<T>
    {
        T x = T.All(seed), a = x, b = a + x, c = b + x, d = c + x, e = d + x, f = e + x;
        T g = f + x, h = g + x, i = h + x, j = i + x, k = j + x, l = k + x;
        for (var done = 0; done < PeakMultiplyAdds; done += 12 * T.Count)
        {
            a = T.MultiplyAdd(x, x, a);
            b = T.MultiplyAdd(x, x, b);
            c = T.MultiplyAdd(x, x, c);
            d = T.MultiplyAdd(x, x, d);
            e = T.MultiplyAdd(x, x, e);
            f = T.MultiplyAdd(x, x, f);
            g = T.MultiplyAdd(x, x, g);
            h = T.MultiplyAdd(x, x, h);
            i = T.MultiplyAdd(x, x, i);
            j = T.MultiplyAdd(x, x, j);
            k = T.MultiplyAdd(x, x, k);
            l = T.MultiplyAdd(x, x, l);
        }

        return (a + b + c + d + e + f + g + h + i + j + k + l).Sum();
    }
}
