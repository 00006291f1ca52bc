using OnlineBci.Core.Paradigms;

namespace OnlineBci.Sessions.Pipeline;

/// <summary>Turns cues into trials as they come, and gives each out once it is over. It keeps only the latest cues.</summary>
internal sealed class FinishedTrials(Paradigm paradigm)
{
    private const int MostCues = 100;

    private readonly List<Cue> _cues = [];
    private Queue<Epoch> _awaited = [];
    private bool _hasNews;
    private double _lastStart = double.NegativeInfinity;

    public void Add(Cue cue)
    {
        if (paradigm.Markers is { } wanted && !wanted.Equals(cue.Source?.Name ?? wanted, StringComparison.OrdinalIgnoreCase))
        {
            return;
        }

        // A guided run is known by its first cue.
        if (_cues.Count == MostCues)
        {
            _cues.RemoveAt(_cues[0].Label == GuidedCues.Start ? 1 : 0);
        }

        _cues.Add(cue);
        _hasNews = true;
    }

    /// <summary>The next trial that has ended by this time, if any.</summary>
    public Epoch? Take(double now)
    {
        if (_hasNews)
        {
            // Other markers may have pushed out the cue of a trial that still goes on.
            var oldest = _cues[Math.Min(1, _cues.Count - 1)].Time;
            _awaited = new(paradigm.EpochsSoFar(_cues).Where(trial => trial.Start > _lastStart)
                .UnionBy(_awaited.Where(trial => _cues.Count == MostCues && trial.Start < oldest), trial => trial.Start)
                .OrderBy(trial => trial.Start).Take(MostCues));
            _hasNews = false;
        }

        if (!_awaited.TryPeek(out var next) || next.End > now)
        {
            return null;
        }

        _lastStart = next.Start;
        return _awaited.Dequeue();
    }
}
