using MathNet.Numerics.Statistics;
using OnlineBci.Core.Decisions;

namespace OnlineBci.Core.Metrics;

/// <summary>How a decision serves without cues. An activation is a change of the decision from rest to imagery.</summary>
/// <param name="Hits">The share of imagery trials in which the decision is imagery at some time, 1 s or more after the cue.</param>
/// <param name="FalsePerMinute">Activations a minute in rest trials and baselines.</param>
/// <param name="DelaySeconds">The median time from the cue to a hit; null without any.</param>
[Experimental(Preview.Id)]
public sealed record ActivationFigures(double Hits, double FalsePerMinute, double? DelaySeconds);

/// <summary>One held-out hop.</summary>
/// <param name="Margin">Its <c>llr</c> less the threshold; −∞ if nothing was decided.</param>
/// <param name="IsRest">Whether an activation here is a false one.</param>
/// <param name="ImageryTrial">The imagery trial in which it ends, or −1.</param>
/// <param name="SinceCue">Seconds from that trial's start to its end.</param>
internal readonly record struct ScoredHop(double Margin, bool IsRest, int ImageryTrial, double SinceCue);

/// <summary>Counts hits and false activations in held-out hops, at any threshold.</summary>
internal sealed record Activations(ScoredHop[] Hops, double HopSeconds, double Hysteresis)
{
    // No decision before this has seen much of the imagery, so it would be a lucky one.
    private const double EarliestHitSeconds = 0.999;
    private const int CurveSteps = 60;

    /// <summary>The figures if the threshold is raised by so many nats.</summary>
    public ActivationFigures At(double raise)
    {
        var trigger = new SchmittTrigger(raise, Hysteresis);
        var delays = new Dictionary<int, double>();
        var falseOnes = 0;
        var wasOn = false;
        foreach (var hop in Hops)
        {
            var isOn = trigger.Decide(hop.Margin);
            falseOnes += isOn && !wasOn && hop.IsRest ? 1 : 0;
            wasOn = isOn;
            if (isOn && hop is { ImageryTrial: >= 0, SinceCue: >= EarliestHitSeconds })
            {
                delays.TryAdd(hop.ImageryTrial, hop.SinceCue);
            }
        }

        var trials = Hops.Select(hop => hop.ImageryTrial).Where(trial => trial >= 0).Distinct().Count();
        var restMinutes = Hops.Count(hop => hop.IsRest) * HopSeconds / 60;
        return new((double)delays.Count / trials, falseOnes / restMinutes, delays.Count > 0 ? delays.Values.Median() : null);
    }

    /// <summary>
    /// The figures as the threshold rises, each time that false activations become rarer. It starts at the median of rest: any lower,
    /// and they are rare only because the decision stays on.
    /// </summary>
    public ActivationFigures[] TradeOff()
    {
        var decided = Hops.Where(hop => double.IsFinite(hop.Margin)).ToArray();
        var lowest = decided.Where(hop => hop.IsRest).Select(hop => hop.Margin).DefaultIfEmpty().Median();
        var highest = decided.Select(hop => hop.Margin).DefaultIfEmpty().Max();
        var curve = new List<ActivationFigures>();
        foreach (var figures in Enumerable.Range(0, CurveSteps + 1).Select(step => At(lowest + ((highest - lowest) * step / CurveSteps))))
        {
            if (curve.Count == 0 || figures.FalsePerMinute < curve[^1].FalsePerMinute)
            {
                curve.Add(figures);
            }
        }

        return [.. curve];
    }
}
