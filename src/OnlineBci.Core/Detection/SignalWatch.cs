using OnlineBci.Core.Numerics;
using OnlineBci.Core.Paradigms;

namespace OnlineBci.Core.Detection;

/// <summary>
/// Watches a Decoder's signal between its decisions: for drift, and to recall the trials that an <see cref="Adaptation"/> learns from.
/// </summary>
/// <param name="decoder">Whose signal it is.</param>
/// <param name="remembers">Whether it keeps the last seconds for <see cref="Recall"/>.</param>
[Experimental(Preview.Id)]
public sealed class SignalWatch(Decoder decoder, bool remembers)
{
    // Of a longer trial only the end counts. What is kept beyond that is the time that learning from it may take.
    private const double LongestTrialSeconds = 12;
    private const double KeptSeconds = 45;

    // The band-passes settle in this time.
    private const double SettlingSeconds = 1;

    // A warning ends a little inside the limit, so that it does not come and go.
    private const double CalmShare = 0.85;

    private readonly DriftMeter _meter = new(decoder.Model.Content.Montage.Limits, decoder.Model.Content.Settings.WindowSeconds);
    private readonly double _limit = decoder.Model.Content.Detector.DriftLimit ?? DriftMeter.WidestLimit;
    private readonly Queue<TrialHop> _hops = new();

    /// <summary>The distance from the calibration's signal, where 1 is the limit; null for the first half minute.</summary>
    public double? Drift { get; private set; }

    /// <summary>Whether the signal has moved beyond the limit.</summary>
    public bool HasDrifted { get; private set; }

    /// <summary>Call it after each of the Decoder's hops.</summary>
    public void Observe()
    {
        var hop = decoder.Signal.Hop;
        var windower = decoder.Signal.Windower;
        if (remembers)
        {
            if (hop.Fresh)
            {
                _hops.Clear();
            }

            // Not pinned as a calibration's copies are, since it is soon dropped.
            var added = new float[windower.NewSampleCount * windower.NewSamples.Columns];
            _hops.Enqueue(new(windower.Time, hop.Copy(), Singles.OfRows(windower.NewSamples, 0, windower.NewSampleCount, added)));
            while (_hops.Peek().End < windower.Time - KeptSeconds)
            {
                _hops.Dequeue();
            }
        }

        // A channel that is being rebuilt would pass for drift, so it is rebuilt here too.
        if (hop.IsUsable && _meter.Add(decoder.RepairedRhythms(), hop.UnitScale, windower.Time) is { } distance)
        {
            Drift = distance / _limit;
            HasDrifted = Drift > (HasDrifted ? CalmShare : 1);
        }
    }

    /// <summary>The signal of a trial that has just ended, timed as the Decoder's rows are; null if it has no good window.</summary>
    public AdaptationTrial? Recall(Epoch trial)
    {
        var settings = decoder.Model.Content.Settings;
        trial = trial with { Start = Math.Max(trial.Start, trial.End - LongestTrialSeconds) };
        var from = trial.Start - Math.Max(SettlingSeconds, settings.HopSeconds);
        TrialHop[] hops = [.. _hops.Where(hop => hop.End >= from && hop.End <= trial.End + Epoch.Slack)];
        var recalled = new AdaptationTrial(trial, hops, settings.WindowSeconds) { DayCovariance = _meter.Covariance() };
        return recalled.WindowCount > 0 ? recalled : null;
    }

    /// <summary>Measures drift from the signal that a model was adapted to, or from the calibration's again if there is none.</summary>
    public void Follow(Adaptation? adaptation)
    {
        var reference = (adaptation?.Model ?? decoder.Model).Content.Montage.Limits;
        if (!ReferenceEquals(reference, _meter.Reference))
        {
            _meter.Reference = reference;
        }
    }
}
