using BenchmarkDotNet.Attributes;
using OnlineBci.Core.Models;
using OnlineBci.Core.Settings;

namespace OnlineBci.Benchmarks;

/// <summary>The Decoder's whole work for one decision.</summary>
public class WindowBenchmarks
{
    private Workload _workload = null!;

    [Params("graph", "fused")]
    public string Detector { get; set; } = "";

    [Params(74, 256)]
    public int Channels { get; set; }

    [GlobalSetup]
    public void Calibrate() => _workload = new(Enum.Parse<DetectorKind>(Detector, ignoreCase: true), Channels, Channels == 74 ? 250 : 1000);

    [Benchmark]
    public double Window() => _workload.DecodeHop().Llr;
}
