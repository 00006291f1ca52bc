using OnlineBci.Core.Decisions;
using OnlineBci.Core.Features;
using OnlineBci.Core.Models;
using OnlineBci.Core.Numerics;
using OnlineBci.Core.Preprocessing;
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
    private readonly Preprocessor _preprocessor;
    private readonly FilterBank _bank;
    private readonly GraphScorer _graph;
    private readonly (Band Band, Func<Matrix, double> Score)[] _branches;
    private readonly EvidenceAccumulator _evidence;
    private readonly SchmittTrigger _trigger;

    /// <summary>Prepares a model for a signal. Channels are matched by label, and the signal is resampled to the model's rate.</summary>
    /// <exception cref="InputException">The signal lacks the model's channels, or its rate is out of range.</exception>
    public Decoder(Model model, SignalLayout layout)
    {
        var settings = model.Content.Settings;
        var samples = Windower.SamplesIn(settings.WindowSeconds, model.Rate);
        Model = model;
        Layout = layout;
        _detector = model.Content.Detector;
        _preprocessor = new Preprocessor(model.Content.Montage, layout, settings.WindowSeconds, settings.HopSeconds);
        _bank = new FilterBank(model.Content.Montage, samples, _detector.Bands);
        _graph = new GraphScorer(settings.Coherence(model.Channels.Count, model.Rate), _detector.Denoising, _detector.Graph);
        _branches = [.. _detector.Branches.Select(branch => (branch.Band, branch.CreateScorer(samples)))];
        _evidence = new EvidenceAccumulator(settings.Retention);
        _trigger = new SchmittTrigger(_detector.Threshold, settings.Hysteresis);
    }

    /// <summary>The model in use.</summary>
    public Model Model { get; }

    /// <summary>The signal that it takes.</summary>
    public SignalLayout Layout { get; }

    /// <summary>The signal's channels that the model does not use.</summary>
    public IReadOnlyList<string> UnusedChannels => [.. Layout.ChannelNames().Where((_, i) => !_preprocessor.Picks.Contains(i))];

    /// <summary>The channels that were rebuilt in the last window. It stays the same object until they change.</summary>
    public IReadOnlyList<string> RepairedChannels => _preprocessor.Hop.IsUsable ? _bank.Repaired : [];

    /// <summary>The guessed factor on top of the declared unit: 1 if that was right, and until the first good window.</summary>
    public double UnitScale => _preprocessor.Hop.UnitScale;

    /// <summary>Starts afresh, as for a new file. Call it where samples are missing.</summary>
    public void Reset()
    {
        _preprocessor.Reset();
        _evidence.Reset();
        _trigger.Reset();
    }

    /// <summary>Takes one sample, a value for each channel of the layout, and tells whether it ended a hop.</summary>
    public bool Push(ReadOnlySpan<double> sample, out Decision decision)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(sample.Length, Layout.Channels.Count);
        var ended = _preprocessor.Push(sample);
        decision = ended ? Decide(_preprocessor.Hop) : default;
        return ended;
    }

    /// <summary>Takes any number of whole samples, one after another, and returns the decisions that they complete.</summary>
    public IReadOnlyList<Decision> Decode(ReadOnlySpan<double> samples)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(samples.Length % Layout.Channels.Count, 0);
        var decisions = new List<Decision>();
        for (var at = 0; at < samples.Length; at += Layout.Channels.Count)
        {
            if (Push(samples.Slice(at, Layout.Channels.Count), out var decision))
            {
                decisions.Add(decision);
            }
        }

        return decisions;
    }

    /// <summary>Compiles the code and touches the memory that a decision needs, so that the first is as prompt as the rest.</summary>
    public Decoder WarmUp()
    {
        var random = new Random(0);
        while (!_preprocessor.Windower.IsFull)
        {
            Push([.. Layout.Channels.Select(_ => random.NextDouble())], out _);
        }

        // A repaired window takes every step that there is.
        Decide(_preprocessor.Hop with { State = WindowState.Repaired, Bad = new int[1] });
        Reset();
        return this;
    }

    private Decision Decide(in Hop hop)
    {
        var windower = _preprocessor.Windower;
        _bank.Advance(hop, windower.NewSamples, windower.NewSampleCount);
        if (!hop.IsUsable)
        {
            _evidence.Add(0);
            _trigger.Reset();
            return Decision.None(windower.Time, hop.State == WindowState.WarmUp ? Quality.Gap : Quality.Artifact, Model.J);
        }

        var graph = _graph.Score(_bank.Clean(windower.Samples));
        var score = _detector.GraphVote.Cast(graph);
        foreach (var branch in _branches)
        {
            score += branch.Score(_bank.Clean(_bank.Filtered(branch.Band)));
        }

        var windowLlr = _detector.WindowScale.Apply(score);
        var llr = _detector.AccumulatedScale.Apply(_evidence.Add(windowLlr));
        var graphLlr = _detector.GraphScale.Apply(graph);
        if (!(Math.Abs(llr) + Math.Abs(windowLlr) + Math.Abs(graphLlr) < MaxLlr))
        {
            _evidence.Reset();
            _trigger.Reset();
            return Decision.None(windower.Time, Quality.NoModel, Model.J);
        }

        var quality = hop.State == WindowState.Repaired ? Quality.Repaired : Quality.Good;
        return new(windower.Time, _trigger.Decide(llr), 1 / (1 + Math.Exp(-llr)), llr, windowLlr, graphLlr, quality, Model.J);
    }
}
