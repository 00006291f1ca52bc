using OnlineBci.Core.Numerics;
using OnlineBci.Core.Paradigms;
using OnlineBci.Core.Preprocessing;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Detection;

/// <summary>A hop as the Decoder saw it: when it ended, what screening found, and the samples that it added.</summary>
internal sealed record TrialHop(double End, Hop Hop, float[] NewSamples);

/// <summary>The signal of one finished trial.</summary>
[Experimental(Preview.Id)]
public sealed class AdaptationTrial
{
    // Windows that are closer than this teach nothing new.
    private const double LeastStepSeconds = 0.45;

    private readonly TrialHop[] _hops;
    private readonly HashSet<TrialHop> _windows = [];

    internal AdaptationTrial(Epoch epoch, TrialHop[] hops, double windowSeconds)
    {
        Epoch = epoch;
        _hops = hops;
        var taken = double.NegativeInfinity;
        foreach (var hop in hops.Where(hop => hop.Hop.IsUsable && epoch.Holds(hop.End - windowSeconds, hop.End)))
        {
            if (hop.End - taken >= LeastStepSeconds)
            {
                _windows.Add(hop);
                taken = hop.End;
            }
        }
    }

    /// <summary>When it was, as the Decoder counts time, and what was asked for.</summary>
    public Epoch Epoch { get; }

    internal int WindowCount => _windows.Count;

    /// <summary>The covariance in 8–30 Hz of the minute before its end, if that is known.</summary>
    internal Matrix? DayCovariance { get; init; }

    /// <summary>Filters the trial again, and pauses at each of its windows.</summary>
    internal IEnumerable<FilterBank> Replay(Montage montage, int length, Band[] bands)
    {
        var bank = new FilterBank(montage, length, bands);
        foreach (var hop in _hops)
        {
            bank.Replay(hop.Hop, hop.NewSamples);
            if (_windows.Contains(hop))
            {
                yield return bank;
            }
        }
    }
}
