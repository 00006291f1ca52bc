using OnlineBci.Core.Connectivity;
using OnlineBci.Core.Features;
using OnlineBci.Core.Models;
using OnlineBci.Core.Numerics;
using OnlineBci.Core.Preprocessing;

namespace OnlineBci.Core.Detection;

/// <summary>What one window says, as log-likelihood ratios of imagery.</summary>
/// <param name="Graph">From the graph alone.</param>
/// <param name="Cued">Against cued rest.</param>
/// <param name="Baseline">Against the baselines; 0 without any.</param>
internal readonly record struct WindowLlrs(double Graph, double Cued, double Baseline);

/// <summary>Features ▸ classifiers ▸ LLRs, for one window at a time. It allocates nothing.</summary>
internal sealed class WindowScorer
{
    private readonly CoherenceGraph _coherence;
    private readonly GraphFeatures _graph;
    private readonly double[] _graphFeatures;
    private readonly (RunningExtractor Extractor, double[] Features)[] _branches;
    private readonly double[] _amplitudes;

    public WindowScorer(ModelContent model)
    {
        var channels = model.Montage.Channels.Length;
        var samples = Windower.SamplesIn(model.Settings.WindowSeconds, model.Montage.Rate);
        Detector = model.Detector;
        Levels = new double[Detector.PowerLimits.Length];
        _coherence = new(model.Settings.Coherence(channels, model.Montage.Rate));
        _graph = new(channels, Detector.Denoising, Detector.GraphWhitener);
        _graphFeatures = new double[Triangle.Length(channels)];
        _branches = [.. Detector.Branches.Select(branch => (branch.CreateRunningExtractor(samples), new double[branch.FeatureCount]))];
        _amplitudes = new double[channels];
    }

    public Detector Detector { get; }

    /// <summary>The last window's level for each of the detector's power limits.</summary>
    public double[] Levels { get; }

    /// <inheritdoc cref="RunningExtractor.Prepare"/>
    public void Prepare(FilterBank bank, int missing)
    {
        foreach (var (extractor, _) in _branches)
        {
            extractor.Prepare(bank, missing);
        }
    }

    /// <param name="bank">It has just taken the window's last hop.</param>
    /// <param name="samples">The window, before any band-pass.</param>
    public WindowLlrs Score(FilterBank bank, Matrix samples)
    {
        var baseline = Detector.Baseline;
        _graph.Compute(_coherence.LaplacianOf(bank.Clean(samples)), _graphFeatures);
        var graph = Detector.Graph.Score(_graphFeatures);
        var cuedScore = Detector.GraphVote.Cast(graph);
        var baselineScore = baseline?.Terms[0].Score(_graphFeatures) ?? 0;
        for (var i = 0; i < _branches.Length; i++)
        {
            var branch = Detector.Branches[i];
            var (extractor, features) = _branches[i];
            extractor.Extract(bank, features);
            cuedScore += branch.Vote.Cast(branch.Rule.Score(features));
            baselineScore += baseline?.Terms[i + 1].Score(features) ?? 0;
        }

        for (var i = 0; i < Levels.Length; i++)
        {
            Levels[i] = PowerLimit.Level(bank.Unordered(Detector.PowerLimits[i].Band), _amplitudes);
        }

        return new(
            Detector.GraphScale.Apply(graph), Detector.WindowScale.Apply(cuedScore), baseline?.WindowScale.Apply(baselineScore) ?? 0);
    }
}
