using BenchmarkDotNet.Attributes;
using OnlineBci.Core.Settings;

namespace OnlineBci.Benchmarks;

/// <summary>The Decoder's whole work for one decision, at the usual hop of 1/2 s and at 1/16 s.</summary>
[MinColumn]
public class WindowBenchmarks
{
    private Workload _workload = null!;
    private Workload _shortHops = null!;

    [Params("graph", "fused")]
    public string Detector { get; set; } = "";

    [Params(74, 256)]
    public int Channels { get; set; }

    [GlobalSetup]
    public void Calibrate()
    {
        _workload = new(Enum.Parse<DetectorKind>(Detector, ignoreCase: true), Channels, Channels == 74 ? 250 : 1000);
        _shortHops = _workload.AtHop(1.0 / 16);
    }

    [Benchmark(Baseline = true)]
    public double Window() => _workload.DecodeHop().Llr;

    [Benchmark]
    public double WindowAtShortHop() => _shortHops.DecodeHop().Llr;
}
