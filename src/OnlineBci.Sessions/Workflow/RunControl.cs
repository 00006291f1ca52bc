using OnlineBci.Core.Paradigms;
using OnlineBci.Sessions.Live;
using OnlineBci.Sessions.Pipeline;
using OnlineBci.Sessions.Sinks;

namespace OnlineBci.Sessions.Workflow;

/// <summary>A step does not suit what the session is doing. The message says what to do first.</summary>
[Experimental("OBCI001")]
public sealed class WorkflowException(string message) : InvalidOperationException(message)
{
    internal static void ThrowUnless(bool condition, string message)
    {
        if (!condition)
        {
            throw new WorkflowException(message);
        }
    }
}

/// <summary>Records a session's runs, one at a time, each to the new path that it is given for its kind.</summary>
[Experimental("OBCI001")]
public sealed class RunControl(LiveSession session, Func<RunKind, string> newPath)
{
    private readonly Lock _gate = new();
    private string? _target;

    /// <summary>The run that is being recorded, if any.</summary>
    public RunView? View => Current?.View;

    internal CuedRun? Current { get; private set; }

    /// <summary>The cues that a lab's runs were last said to have.</summary>
    public Paradigm LabCues { get; internal set; } = GuidedCues.Paradigm;

    /// <summary>Starts a run on a lab's cues, or else on those given to <see cref="Cue"/>.</summary>
    public RunView Start(RunKind kind, LabProtocol? lab = null)
    {
        lock (_gate)
        {
            RequireNone();
            var quality = session.Health.Last.Quality;
            WorkflowException.ThrowUnless(
                lab is { Unattended: true } || !quality.HasFlag(Quality.NoSignal), "No EEG is arriving. Start the amplifier first.");
            WorkflowException.ThrowUnless(
                kind is not (RunKind.Feedback or RunKind.Warmup) || session.Pipeline.Models is { Model: not null, Misfit: null },
                $"{(kind == RunKind.Warmup ? "A warm-up" : "Feedback")} needs a model that fits the stream. Calibrate first, or choose "
                    + "one.");
            var recorder = new Recorder(newPath(kind), session.Output, session.Context);
            Current = new CuedRun(recorder, kind, lab, session.Context);
            if (lab?.Paradigm.Markers is { } markers)
            {
                session.MarkerReader.Choose(markers);
            }

            // The file has the cues of whichever stream was followed under the service's own name.
            LabCues = lab is null ? LabCues : lab.Paradigm with { Markers = null };
            session.Attach(Current);
            if (lab is null)
            {
                Cue(GuidedCues.Start);
            }

            return Current.View;
        }
    }

    /// <summary>Gives a guided run one of the <see cref="GuidedCues"/>, at a time on the LSL clock or now.</summary>
    /// <param name="label">The cue.</param>
    /// <param name="time">When it was shown.</param>
    /// <param name="isHit">With the pause that ends a feedback trial, its outcome.</param>
    public void Cue(string label, double? time = null, bool? isHit = null)
    {
        lock (_gate)
        {
            WorkflowException.ThrowUnless(Current is { Lab: null }, "No run is waiting for cues. Start one first.");
            var target = _target;
            WorkflowException.ThrowUnless(
                isHit is null || (Current!.Scores is not null && target is not null && label == GuidedCues.Pause),
                "Only the pause that ends a trial of a feedback run can be a hit or a miss. Send this cue without one.");
            session.Mark(new(time ?? session.Context.Now, label), CueOrigin.Guided);
            _target = label is GuidedCues.Imagery or GuidedCues.Rest ? label : null;
            if (isHit is { } outcome)
            {
                Current!.Scores!.Add(target!, outcome);
            }
        }
    }

    /// <summary>Ends the run, if there is one, and returns once its file is whole.</summary>
    public RunView? Stop() => Stop(Current);

    /// <summary>Ends this run, unless someone else just has.</summary>
    internal RunView? Stop(CuedRun? run)
    {
        lock (_gate)
        {
            if (run is null || run != Current)
            {
                return null;
            }

            if (run.Lab is null)
            {
                Cue(GuidedCues.End);
            }

            run.Fits?.Dispose();
            session.Flush();
            session.Detach(run);
            run.Recorder.Dispose();
            Current = null;
            return run.View;
        }
    }

    internal void RequireNone() => WorkflowException.ThrowUnless(Current is null, "A run is being recorded. Stop it first.");
}
