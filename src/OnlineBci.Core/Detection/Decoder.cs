using OnlineBci.Core.Decisions;
using OnlineBci.Core.Features;
using OnlineBci.Core.Models;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Detection;

/// <summary>
/// Turns EEG samples into one decision a hop. It is synchronous and causal, and its output does not depend on how the samples
/// are cut into chunks. Use it from one thread at a time.
/// </summary>
public sealed class Decoder
{
    // Only a damaged model gives an LLR beyond this, or NaN. The streams' float32 could not carry it.
    private const double MaxLlr = 1e30;

    private readonly Detector _detector;
    private readonly int _signalChannels;
    private readonly FeatureExtractor _features;
    private readonly GraphScorer _graph;
    private readonly PowerScorer[] _branches;
    private readonly EvidenceAccumulator _evidence;
    private readonly SchmittTrigger _trigger;

    /// <summary>Prepares a model for a signal. Channels are matched by label, and the signal is resampled to the model's rate.</summary>
    /// <exception cref="InputException">The signal lacks the model's channels, or its rate is out of range.</exception>
    public Decoder(Model model, SignalLayout layout)
    {
        var settings = model.Content.Settings;
        (Model, Layout, _detector, _signalChannels) = (model, layout, model.Content.Detector, layout.Channels.Count);
        _features = new FeatureExtractor(model.Content.Montage, settings, layout, _detector.Bands);
        _graph = new GraphScorer(model.Channels.Count, _detector.Denoising, _detector.Graph);
        _branches = [.. _detector.Branches.Select(branch => new PowerScorer(branch, _features.Samples))];
        _evidence = new EvidenceAccumulator(settings);
        _trigger = new SchmittTrigger(_detector.Threshold, settings.Hysteresis);
    }

    internal Model Model { get; }

    internal SignalLayout Layout { get; }

    /// <summary>How many samples it has taken since its last reset.</summary>
    internal long Samples { get; private set; }

    internal FeatureExtractor Features => _features;

    /// <summary>Starts afresh, as for a new file. Call it where samples are missing.</summary>
    public void Reset()
    {
        Samples = 0;
        _features.Reset();
        _evidence.Reset();
        _trigger.Reset();
    }

    /// <summary>Takes one sample, a value for each channel of the layout, and tells whether it ended a hop.</summary>
    public bool Push(ReadOnlySpan<double> sample, out Decision decision)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(sample.Length, _signalChannels);
        Samples++;
        var ended = _features.Push(sample);
        decision = ended ? Decide() : default;
        return ended;
    }

    /// <summary>Takes any number of whole samples, one after another, and returns the decisions that they complete.</summary>
    public IReadOnlyList<Decision> Decode(ReadOnlySpan<double> samples)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(samples.Length % _signalChannels, 0);
        var decisions = new List<Decision>();
        for (var at = 0; at < samples.Length; at += _signalChannels)
        {
            if (Push(samples.Slice(at, _signalChannels), out var decision))
            {
                decisions.Add(decision);
            }
        }

        return decisions;
    }

    /// <summary>Compiles the code and touches the memory that a decision needs, so that the first is as prompt as the rest.</summary>
    internal Decoder WarmUp()
    {
        _features.Rehearse(_signalChannels);
        Decide();
        Reset();
        return this;
    }

    private Decision Decide()
    {
        if (_features.Quality >= Quality.Gap)
        {
            _evidence.Add(0);
            _trigger.Reset();
            return Decision.None(_features.Time, _features.Quality, Model.J);
        }

        var graph = _graph.Score(_features.GraphLaplacian);
        var score = _detector.GraphVote.Cast(graph);
        foreach (var branch in _branches)
        {
            score += branch.Vote(_features.WindowIn(branch.Band));
        }

        var windowLlr = _detector.WindowScale.Apply(score);
        var llr = _detector.AccumulatedScale.Apply(_evidence.Add(windowLlr));
        var graphLlr = _detector.GraphScale.Apply(graph);
        if (!(Math.Abs(llr) + Math.Abs(windowLlr) + Math.Abs(graphLlr) < MaxLlr))
        {
            _evidence.Reset();
            _trigger.Reset();
            return Decision.None(_features.Time, Quality.NoModel, Model.J);
        }

        return new(_features.Time, _trigger.Decide(llr), 1 / (1 + Math.Exp(-llr)), llr, windowLlr, graphLlr, _features.Quality, Model.J);
    }
}
