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
    private int _hop;

    public Workload(DetectorKind detector, int channels, int rate)
    {
        var run = SimulatedRuns.Record(new EegSimulator(channels, rate, seed: 1), seed: 1, seconds: 160);
        Model = Calibrator.Fit(Calibrator.Prepare([run], SimulatedRuns.Cues, new() { Detector = detector })).Model;
        (Layout, _decoder, _signal) = (run.Layout, new Decoder(Model, run.Layout), new double[Hops * rate / 2 * channels]);
        new EegSimulator(channels, rate, seed: 2).Fill(_signal);
        for (var hop = 0; hop < 4; hop++)
        {
            DecodeHop();
        }
    }

    public Model Model { get; }

    public SignalLayout Layout { get; }

    /// <summary>Half a second of samples. The signal goes round.</summary>
    public ReadOnlySpan<double> Hop(int hop) => _signal.AsSpan(hop % Hops * (_signal.Length / Hops), _signal.Length / Hops);

    /// <summary>All the work of one decision: the hop's samples through every filter, then its window.</summary>
    public Decision DecodeHop()
    {
        var (decision, width) = (default(Decision), Layout.Channels.Count);
        for (var samples = Hop(_hop++); !samples.IsEmpty; samples = samples[width..])
        {
            _decoder.Push(samples[..width], out decision);
        }

        Check.That(decision.IsDecided || _hop < 2, "A window was flagged, and so was not computed.");
        return decision;
    }

    public string SaveModel(TempFolder folder)
    {
        var path = folder.File("model.json");
        File.WriteAllBytes(path, Model.ToJson());
        return path;
    }
}
