using System.Collections.Concurrent;
using OnlineBci.Capture;
using OnlineBci.Core.Paradigms;
using OnlineBci.Core.Signals;
using OnlineBci.Core.Training;
using OnlineBci.Service;

namespace OnlineBci.Dashboard;

internal enum RunKind
{
    Calibration,
    Feedback,

    /// <summary>A calibration on the cues of a lab's own stimulus program.</summary>
    Markers,
}

internal sealed record RunView(string Name, RunKind Kind, int ImageryTrials, int RestTrials);

/// <summary>The cues of a lab's own program, how many trials of each state to wait for, and whether to use the model unasked.</summary>
internal sealed record OwnCues(Paradigm Map, int Trials, bool Unattended = false);

/// <summary>A run of trials that is being recorded.</summary>
internal sealed class CuedRun : IDisposable
{
    // Longer than any trial or pause: the tab has been closed, or the stimulus program has ended.
    private const double AbandonedSeconds = 90;

    // By then both states have usually been cued, and little of the person's effort is lost.
    private const int CuesBeforeDoubt = 10;

    private readonly Amplifier _amplifier;
    private readonly ConcurrentQueue<Cue> _cues = new();
    private double _cuedAt;
    private bool _warned;

    public CuedRun(Amplifier amplifier, Recorder recorder, RunKind kind, OwnCues? own)
    {
        (_amplifier, Recorder, Kind, Own, _cuedAt) = (amplifier, recorder, kind, own, amplifier.Now);
        if (own is null)
        {
            amplifier.Guided += Take;
        }
        else
        {
            amplifier.Cued += Take;
        }
    }

    public Recorder Recorder { get; }

    public RunKind Kind { get; }

    public OwnCues? Own { get; }

    public RunView View => new(Path.GetFileName(Recorder.Path), Kind, Finished(MentalState.Imagery), Finished(MentalState.Rest));

    public bool IsOver => Own is null
        ? _amplifier.Now - _cuedAt > AbandonedSeconds
        : View is var view && Math.Min(view.ImageryTrials, view.RestTrials)
            >= (_amplifier.Now - _cuedAt > AbandonedSeconds ? Paradigm.MinTrials : Own.Trials);

    /// <summary>Why a lab's own cues give no trials of a state, with the cure; null if they do, or if it is too early to tell.</summary>
    public string? Mismatch
    {
        get
        {
            if (Own?.Map is not { } map || _cues.Count < CuesBeforeDoubt)
            {
                return null;
            }

            string?[] states =
            [
                map.CountEpochs([.. _cues], MentalState.Imagery, 0) is null ? $"'{string.Join(',', map.Imagery)}' for imagery" : null,
                map.CountEpochs([.. _cues], MentalState.Rest, 0) is null ? $"'{string.Join(',', map.Rest)}' for rest" : null,
            ];
            return states is [null, null] ? null
                : $"The run still waits for {string.Join(" and ", states.OfType<string>())}. "
                    + $"The cues so far are {Paradigm.Describe(_cues)}. "
                    + "Unless the awaited ones are yet to come, start again with mi and rest (--mi, --rest) chosen from these.";
        }
    }

    public void WarnOnceOfMismatch()
    {
        if (!_warned && Mismatch is { } mismatch)
        {
            _warned = true;
            _amplifier.Log.CuesDoNotMatch(mismatch);
        }
    }

    public void Dispose()
    {
        _amplifier.Cued -= Take;
        _amplifier.Guided -= Take;
        Recorder.Dispose();
    }

    private void Take(Cue cue)
    {
        _cues.Enqueue(cue);
        _cuedAt = _amplifier.Now;
    }

    private int Finished(MentalState state) => (Own?.Map ?? new([GuidedCues.Imagery], [GuidedCues.Rest]))
        .CountEpochs([.. _cues], state, Own is null ? double.PositiveInfinity : _amplifier.Health.SignalUntil) ?? 0;
}
