using OnlineBci.Core.Decisions;
using OnlineBci.Core.Features;
using OnlineBci.Core.Models;
using OnlineBci.Core.Settings;

namespace OnlineBci.Core.Detection;

/// <summary>
/// Accumulates what the windows say. Imagery must be likelier than cued rest and than the baselines, so the lower LLR counts, and it
/// is at most 0 while the signal is over a power limit.
/// </summary>
internal sealed class Evidence(DecoderSettings settings, Detector calibrated)
{
    private readonly EvidenceAccumulator _cued = new(settings.Retention);
    private readonly EvidenceAccumulator _baseline = new(settings.Retention);
    private readonly LevelTracker _level = new(calibrated.StateLlr, settings.HopSeconds);
    private readonly double _levelShare = 1 - PowerLimit.Retention(settings.HopSeconds);
    private readonly EvidenceAccumulator[] _excess =
        [.. calibrated.PowerLimits.Select(_ => new EvidenceAccumulator(PowerLimit.Retention(settings.HopSeconds)))];

    /// <summary>Whether the last window was over a power limit.</summary>
    public bool IsUnfamiliar { get; private set; }

    public (double WindowLlr, double Llr) Add(Detector detector, WindowLlrs window, ReadOnlySpan<double> levels, bool isAdapted)
    {
        IsUnfamiliar = false;
        for (var i = 0; i < levels.Length; i++)
        {
            var limit = detector.PowerLimits[i];
            IsUnfamiliar |= _excess[i].Add(_levelShare * (levels[i] - limit.Usual)) > limit.Margin;
        }

        // Cues tell the level better, whatever the mix of the states.
        if (isAdapted)
        {
            _level.Reset();
        }
        else if (!IsUnfamiliar)
        {
            _level.Add(window.Cued);
        }

        var windowLlr = window.Cued;
        var llr = detector.AccumulatedScale.Apply(_cued.Add(window.Cued - _level.Shift));
        if (detector.Baseline is { } baseline)
        {
            windowLlr = Math.Min(windowLlr, window.Baseline);
            llr = Math.Min(llr, baseline.AccumulatedScale.Apply(_baseline.Add(window.Baseline)));
        }

        return IsUnfamiliar ? (Math.Min(windowLlr, 0), Math.Min(llr, 0)) : (windowLlr, llr);
    }

    /// <summary>Lets a hop pass that adds nothing.</summary>
    public void Fade()
    {
        _cued.Add(0);
        _baseline.Add(0);
        Array.ForEach(_excess, excess => excess.Add(0));
    }

    public void Reset()
    {
        _cued.Reset();
        _baseline.Reset();
        _level.Reset();
        Array.ForEach(_excess, excess => excess.Reset());
    }
}
