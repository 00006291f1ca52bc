using OnlineBci.Core.Detection;
using OnlineBci.Core.Models;
using OnlineBci.Core.Preprocessing;
using OnlineBci.Core.Settings;
using OnlineBci.Core.Signals;
using OnlineBci.Core.Simulation;
using OnlineBci.Core.Training;

namespace OnlineBci.Benchmarks;

/// <summary>A model calibrated on a simulated session, and other signal of the same person for it to decode.</summary>
internal sealed class Workload
{
    private const int Hops = 64;

    private readonly double[] _signal;
    private readonly Decoder _decoder;
    private int _at;

    public Workload(DetectorKind detector, int channels, int rate)
    {
        var run = SimulatedRuns.Record(new EegSimulator(channels, rate, seed: 1), seed: 1, seconds: 160);
        Model = Calibrator.Fit(Calibrator.Prepare([run], SimulatedRuns.Cues, new() { Detector = detector })).Model;
        Layout = run.Layout;
        _signal = new double[Hops * rate / 2 * channels];
        new EegSimulator(channels, rate, seed: 2).Fill(_signal);
        _decoder = Start();
    }

    private Workload(Workload other, double hopSeconds)
    {
        Model = new(other.Model.Content with { Settings = other.Model.Content.Settings with { HopSeconds = hopSeconds } });
        Layout = other.Layout;
        _signal = other._signal;
        _decoder = Start();
    }

    public Model Model { get; }

    public SignalLayout Layout { get; }

    /// <summary>Half a second of samples. The signal goes round.</summary>
    public ReadOnlySpan<double> Hop(int hop) => _signal.AsSpan(hop % Hops * (_signal.Length / Hops), _signal.Length / Hops);

    /// <summary>The same fitted numbers at another hop.</summary>
    public Workload AtHop(double seconds) => new(this, seconds);

    /// <summary>All the work of one decision: the hop's samples through every filter, then its window.</summary>
    public Decision DecodeHop()
    {
        Decision decision;
        while (!_decoder.Push(NextSample(), out decision))
        {
        }

        Check.That(decision.IsDecided, "A window was flagged, and so was not computed.");
        return decision;
    }

    public string SaveModel(TempFolder folder)
    {
        var path = folder.File("model.json");
        File.WriteAllBytes(path, Model.ToJson());
        return path;
    }

    // Two seconds take it past the first window.
    private Decoder Start()
    {
        var decoder = new Decoder(Model, Layout);
        _at = 4 * _signal.Length / Hops;
        decoder.Decode(_signal.AsSpan(0, _at));
        return decoder;
    }

    private ReadOnlySpan<double> NextSample()
    {
        var sample = _signal.AsSpan(_at, Layout.Channels.Count);
        _at = (_at + sample.Length) % _signal.Length;
        return sample;
    }
}
