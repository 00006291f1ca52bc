using System.Collections.Concurrent;
using OnlineBci.Core.Paradigms;

namespace OnlineBci.Sessions.Workflow;

/// <summary>Counts a run's finished trials in bounded memory: of older cues, only their counts are kept.</summary>
internal sealed class CueTally(Paradigm paradigm)
{
    // The run is looked at once a second. Cues beyond these limits are recorded all the same, and a fit finds their trials.
    private const int MostUnseen = 10_000;
    private const int LongestLabel = 1000;
    private const int MostKept = 1000;

    // Filled by the deciding thread, which must not wait for a count.
    private readonly ConcurrentQueue<Cue> _unseen = new();

    private readonly Lock _gate = new();
    private readonly List<Cue> _kept = [];
    private readonly int?[] _earlier = new int?[2];

    /// <summary>The latest cues.</summary>
    public IReadOnlyList<Cue> Latest
    {
        get
        {
            lock (_gate)
            {
                while (_unseen.TryDequeue(out var cue))
                {
                    _kept.Add(cue);
                    if (_kept.Count > MostKept)
                    {
                        Condense();
                    }
                }

                return [.. _kept];
            }
        }
    }

    public void Add(Cue cue)
    {
        if (_unseen.Count < MostUnseen && cue.Label.Length <= LongestLabel)
        {
            _unseen.Enqueue(cue);
        }
    }

    /// <summary>How many trials of a state have ended by some time; null until each of its cues has come.</summary>
    public int? Finished(MentalState state, double until)
    {
        lock (_gate)
        {
            var latest = Latest;
            return _earlier[(int)state] is { } earlier
                ? earlier + paradigm.EpochsSoFar(latest).Count(trial => trial.State == state && trial.End <= until)
                : paradigm.CountEpochs(latest, state, until);
        }
    }

    // Drops the older half, but for the first cue of a guided run, by which that is known.
    private void Condense()
    {
        var first = _kept[0].Label == GuidedCues.Start ? 1 : 0;
        var before = paradigm.EpochsSoFar(_kept).ToArray();
        _kept.RemoveRange(first, MostKept / 2);
        foreach (var dropped in before.ExceptBy(paradigm.EpochsSoFar(_kept).Select(trial => trial.Start), trial => trial.Start))
        {
            _earlier[(int)dropped.State] = (_earlier[(int)dropped.State] ?? 0) + 1;
        }
    }
}
