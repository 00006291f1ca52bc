using OnlineBci.Core.Decisions;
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

    // Work on a window starts whenever this many times more samples are waiting than are missing, so that little is left at its end.
    // It stops short of the last chunk, which usually takes less than the lead, since work in pieces costs more.
    private const int WaitingOverMissing = 3;
    private const double LeadSeconds = 0.024;

    private readonly int _lead;
    private readonly Preprocessor _preprocessor;
    private readonly FilterBank _bank;
    private readonly WindowScorer _calibrated;
    private readonly Evidence _evidence;
    private readonly SchmittTrigger _trigger;
    private WindowScorer _scorer;

    /// <summary>Prepares a model for a signal. Channels are matched by label, and the signal is resampled to the model's rate.</summary>
    /// <exception cref="InputException">The signal lacks the model's channels, or its rate is out of range.</exception>
    public Decoder(Model model, SignalLayout layout)
    {
        var settings = model.Content.Settings;
        var samples = Windower.SamplesIn(settings.WindowSeconds, model.Rate);
        _lead = Windower.SamplesIn(LeadSeconds, model.Rate);
        Model = model;
        Layout = layout;
        var detector = model.Content.Detector;
        _preprocessor = new Preprocessor(model.Content.Montage, layout, settings.WindowSeconds, settings.HopSeconds);
        _bank = new FilterBank(model.Content.Montage, samples, detector.Bands);
        _scorer = _calibrated = new WindowScorer(model.Content);
        _evidence = new Evidence(settings, detector);
        _trigger = new SchmittTrigger(detector.Threshold, settings.Hysteresis);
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

    /// <summary>The last hop and its samples, for what watches the signal between two decisions.</summary>
    internal Preprocessor Signal => _preprocessor;

    /// <summary>Decides by an adapted form of its model from the next window on, and until it is reset.</summary>
    [Experimental(Preview.Id)]
    public void Use(Adaptation adaptation) => _scorer = adaptation.Scorer;

    /// <summary>Starts afresh, as for a new file. Call it where samples are missing.</summary>
    public void Reset()
    {
        _scorer = _calibrated;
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
        if (!ended)
        {
            Anticipate();
        }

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

        // A good window and a repaired one take every step that there is.
        Decide(_preprocessor.Hop with { State = WindowState.Good, Bad = default });
        _scorer.Prepare(_bank, _lead);
        Decide(_preprocessor.Hop with { State = WindowState.Repaired, Bad = new int[1] });
        Reset();
        return this;
    }

    /// <summary>The last window in 8–30 Hz, in the signal's own unit, with its bad channels rebuilt.</summary>
    internal Matrix RepairedRhythms() => _bank.Repair(_preprocessor.Windower.Rhythms());

    // It goes by the count of samples alone, so rounding does not depend on chunks.
    private void Anticipate()
    {
        var windower = _preprocessor.Windower;
        if (!windower.IsFull || windower.Missing < _lead || windower.Gathered - _bank.Anticipated < WaitingOverMissing * windower.Missing)
        {
            return;
        }

        // A fault usually lasts, and then the work would be in vain.
        _bank.Anticipate(windower.NewSamples, windower.Gathered);
        if (_preprocessor.Hop.State == WindowState.Good)
        {
            _scorer.Prepare(_bank, windower.Missing);
        }
    }

    private Decision Decide(in Hop hop)
    {
        var windower = _preprocessor.Windower;
        _bank.Advance(hop, windower.NewSamples, windower.NewSampleCount);
        if (!hop.IsUsable)
        {
            _evidence.Fade();
            _trigger.Reset();
            return Decision.None(windower.Time, hop.State == WindowState.WarmUp ? Quality.Gap : Quality.Artifact, Model.J);
        }

        var window = _scorer.Score(_bank, windower.Samples);
        var graphLlr = window.Graph;
        var (windowLlr, llr) = _evidence.Add(_scorer.Detector, window, _scorer.Levels, isAdapted: _scorer != _calibrated);
        if (!(Math.Abs(llr) + Math.Abs(windowLlr) + Math.Abs(graphLlr) < MaxLlr))
        {
            _evidence.Reset();
            _trigger.Reset();
            return Decision.None(windower.Time, Quality.NoModel, Model.J);
        }

        var quality = hop.State == WindowState.Repaired ? Quality.Repaired : Quality.Good;
        var isImagery = _trigger.Decide(_evidence.IsUnfamiliar ? double.NegativeInfinity : llr);
        return new(windower.Time, isImagery, 1 / (1 + Math.Exp(-llr)), llr, windowLlr, graphLlr, quality, Model.J);
    }
}
