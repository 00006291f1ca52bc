using OnlineBci.Core.Paradigms;

namespace OnlineBci.Sessions.Pipeline;

/// <summary>Where a pipeline's adaptation gets its trials from.</summary>
/// <param name="Cues">The cues that mean trials; null if only <see cref="LearnTrial"/> commands do.</param>
/// <param name="InBackground">Whether decisions go on while a trial is learnt. If not, it counts from the very next row.</param>
internal sealed record AdaptTo(Paradigm? Cues, bool InBackground) : SessionEvent;

/// <summary>Follows the day's signal between two rows: it says when that has drifted, and adapts the Decoder if asked to.</summary>
internal sealed class DayFollower(ISessionSink sink, ILogger log)
{
    // Trials that come faster than they are learnt are left out.
    private const int MostWaiting = 4;

    private readonly Dictionary<CueOrigin, FinishedTrials> _trials = [];
    private readonly Queue<(Epoch Trial, Task<Adaptation> Outcome)> _learning = new();
    private AdaptTo? _mode;
    private Decoder? _decoder;
    private SignalWatch? _watch;
    private Task<Adaptation>? _latest;
    private DriftMeasured _drift = new(null, false);

    public void Adapt(AdaptTo mode)
    {
        _mode = mode;
        _trials.Clear();
        _decoder = null;
    }

    public void OnCue(CueReceived received)
    {
        if (_mode?.Cues is not { } cues)
        {
            return;
        }

        if (!_trials.TryGetValue(received.Origin, out var trials))
        {
            _trials[received.Origin] = trials = new(received.Origin == CueOrigin.Guided ? GuidedCues.Paradigm : cues);
        }

        trials.Add(received.Cue);
    }

    /// <summary>The Decoder has started afresh, and so does adaptation.</summary>
    public void OnReset()
    {
        if (_latest is not null)
        {
            _learning.Clear();
            _latest = null;
            _watch?.Follow(null);
            sink.Write(new Adapted(null));
        }
    }

    /// <summary>Call it once a row is out.</summary>
    /// <param name="decoder">Whose row it was.</param>
    /// <param name="rowTime">The end of its window, as the Decoder counts time.</param>
    /// <param name="cueTime">The same moment on the clock of the cues.</param>
    /// <param name="nextSample">The number of the sample that comes next.</param>
    public void OnRow(Decoder decoder, double rowTime, double cueTime, long nextSample)
    {
        if (decoder != _decoder || _watch is null)
        {
            OnReset();
            _decoder = decoder;
            _watch = new(decoder, remembers: _mode is not null);
        }

        _watch.Observe();
        TellOfDrift(_watch);
        foreach (var trials in _trials.Values)
        {
            while (trials.Take(cueTime + Epoch.Slack) is { } trial)
            {
                Learn(trial with { Start = trial.Start - cueTime + rowTime, End = trial.End - cueTime + rowTime });
            }
        }

        UseWhatIsLearnt(nextSample);
    }

    /// <summary>Learns a trial that is timed as the Decoder counts, and uses the outcome at once.</summary>
    public void Repeat(Epoch trial, long nextSample)
    {
        Learn(trial);
        UseWhatIsLearnt(nextSample);
    }

    private void Learn(Epoch epoch)
    {
        if (_learning.Count >= MostWaiting || _watch?.Recall(epoch) is not { } trial)
        {
            return;
        }

        var before = _latest;
        var model = _decoder!.Model;
        Adaptation Work() => (before?.Result ?? new Adaptation(model)).After(trial);
        _latest = _mode is { InBackground: true } ? Task.Run(Work) : Task.FromResult(Work());
        _learning.Enqueue((epoch, _latest));
    }

    private void UseWhatIsLearnt(long nextSample)
    {
        while (_learning.TryPeek(out var next) && next.Outcome.IsCompleted)
        {
            _learning.Dequeue();
            var adaptation = next.Outcome.Result;
            _decoder!.Use(adaptation);
            _watch!.Follow(adaptation);
            sink.Write(new DecoderChanged(DecoderChange.Adapt, nextSample) { Trial = next.Trial });
            sink.Write(new Adapted(adaptation));
        }
    }

    private void TellOfDrift(SignalWatch watch)
    {
        if (watch.Drift == _drift.Distance)
        {
            return;
        }

        if (watch.HasDrifted && !_drift.HasDrifted)
        {
            log.Drifted(watch.Drift ?? 0, _mode is null ? DriftMeasured.Cure : DriftMeasured.CureWhileAdapting);
        }

        sink.Write(_drift = new(watch.Drift, watch.HasDrifted));
    }
}
