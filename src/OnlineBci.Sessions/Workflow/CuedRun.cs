using OnlineBci.Core.Paradigms;
using OnlineBci.Sessions.Pipeline;
using OnlineBci.Sessions.Sinks;

namespace OnlineBci.Sessions.Workflow;

/// <summary>What a run is for. Its file is named by it.</summary>
[Experimental("OBCI001")]
public enum RunKind
{
    /// <summary>A calibration on the service's own cues.</summary>
    Calibration,

    /// <summary>Trials with feedback, on the service's own cues.</summary>
    Feedback,

    /// <summary>A calibration on the cues of a lab's stimulus program.</summary>
    Markers,

    /// <summary>Uncued rest, with open and with closed eyes.</summary>
    Baseline,

    /// <summary>A few trials on the service's own cues, to adapt an earlier model to the day.</summary>
    Warmup,
}

/// <summary>A run's file, and its finished trials.</summary>
[Experimental("OBCI001")]
public sealed record RunView(string Name, RunKind Kind, int ImageryTrials, int RestTrials)
{
    /// <summary>The accuracy so far; null unless the run is a calibration.</summary>
    public RunAccuracy? Accuracy { get; init; }
}

/// <summary>The cues of a lab's own program, how many trials of each state to wait for, and whether to use the model unasked.</summary>
[Experimental("OBCI001")]
public sealed record LabProtocol(Paradigm Paradigm, int Trials, bool Unattended = false);

/// <summary>A run of trials that is being recorded: on a lab's cues, or else guided by the service's own.</summary>
internal sealed class CuedRun(Recorder recorder, RunKind kind, LabProtocol? lab, SessionContext context) : ISessionSink
{
    // Longer than any trial or pause: the tab has been closed, or the stimulus program has ended.
    private const double AbandonedSeconds = 90;

    // Short enough for the operator to act before the person has worked for nothing.
    private const double SilenceSeconds = 12;

    // By then both states have usually been cued, and little of the person's effort is lost.
    private const int CuesBeforeDoubt = 10;

    private readonly CueTally _cues = new(lab?.Paradigm ?? GuidedCues.Paradigm);
    private readonly double _startedAt = context.Now;
    private volatile bool _hasCue;
    private double _cuedAt = context.Now;
    private double _signalUntil;
    private bool _warned;
    private bool _warnedOfSilence;

    public Recorder Recorder => recorder;

    public LabProtocol? Lab => lab;

    public InterimFits? Fits { get; } = kind is RunKind.Calibration or RunKind.Markers ? new(context.Log) : null;

    public FeedbackScores? Scores { get; } = kind is RunKind.Feedback ? new(recorder.Path) : null;

    public RunView View =>
        new(Path.GetFileName(recorder.Path), kind, Finished(MentalState.Imagery) ?? 0, Finished(MentalState.Rest) ?? 0)
        {
            Accuracy = Fits?.Accuracy,
        };

    public bool IsOver => lab is null
        ? IsAbandoned
        : View is var view && Math.Min(view.ImageryTrials, view.RestTrials) >= (IsAbandoned ? Paradigm.MinTrials : lab.Trials);

    /// <summary>Why a lab's own cues give no trials of a state, with the cure; null if they do, or if it is too early to tell.</summary>
    public string? Mismatch
    {
        get
        {
            if (lab?.Paradigm is not { } map || _cues.Latest is not { Count: >= CuesBeforeDoubt } cues)
            {
                return null;
            }

            string?[] states =
            [
                Finished(MentalState.Imagery) is null ? $"'{string.Join(',', map.Imagery)}' for imagery" : null,
                Finished(MentalState.Rest) is null ? $"'{string.Join(',', map.Rest)}' for rest" : null,
            ];
            return states is [null, null] ? null
                : $"The run still waits for {string.Join(" and ", states.OfType<string>())}. "
                    + $"The cues so far are {Paradigm.Describe(cues)}. Unless the awaited ones are yet to come, "
                    + "start again with mi and rest (--mi, --rest) chosen from these.";
        }
    }

    /// <summary>What to do if a lab's program has sent no cue at all; null if it has, or if it is too early to tell.</summary>
    public string? Silence => lab is null || _hasCue || context.Now - _startedAt < SilenceSeconds
        ? null
        : "The calibration has had no cue yet. Start the stimulus program, name its stream with --markers, "
            + "and see with `online-bci doctor` whether that stream is visible and sends.";

    private bool IsAbandoned => context.Now - _cuedAt > AbandonedSeconds;

    public void Write(SessionEvent e)
    {
        switch (e)
        {
            // A reader merges all of a file's markers, so another program's "mi" would become a trial of a guided run.
            case CueReceived { Origin: not CueOrigin.Guided } when lab is null:
                return;

            // Its times count from before this file began.
            case DecoderChanged { Change: DecoderChange.Adapt }:
                return;
            case CueReceived received:
                _cues.Add(received.Cue);
                _hasCue = true;
                _cuedAt = context.Now;
                break;
            case SampleChunk chunk:
                _signalUntil = chunk.Stamps.Span[^1] + chunk.ClockOffset;
                break;
        }

        recorder.Write(e);
    }

    public void WarnOnceOfCues()
    {
        if (!_warnedOfSilence && Silence is { } silence)
        {
            _warnedOfSilence = true;
            context.Log.NoCue(silence);
        }

        if (!_warned && Mismatch is { } mismatch)
        {
            _warned = true;
            context.Log.CuesDoNotMatch(mismatch);
        }
    }

    // A guided trial is over with its pause, and a lab's once the EEG has reached its end.
    private int? Finished(MentalState state) => _cues.Finished(state, lab is null ? double.PositiveInfinity : _signalUntil);
}
