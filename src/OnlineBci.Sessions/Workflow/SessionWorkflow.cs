using OnlineBci.Core.Metrics;
using OnlineBci.Core.Paradigms;
using OnlineBci.Core.Settings;
using OnlineBci.Core.Training;
using OnlineBci.Recordings.Files;
using OnlineBci.Sessions.Live;
using OnlineBci.Sessions.Sinks;

namespace OnlineBci.Sessions.Workflow;

/// <summary>What an operator does at one amplifier: record runs, fit a model on them, and put it in use. One fit at a time.</summary>
[Experimental("OBCI001")]
public sealed class SessionWorkflow
{
    // For a cancelled fit to remove its files before the service ends.
    private static readonly TimeSpan CancellingTime = TimeSpan.FromSeconds(1);

    private readonly Lock _fitGate = new();
    private readonly WorkflowOptions _options;
    private readonly string _amplifier;
    private readonly ScalpMonitor _scalp;
    private BackgroundFit? _fit;
    private Task _fitting = Task.CompletedTask;
    private (Model Model, string Path)? _chosen;

    internal SessionWorkflow(LiveSession session, WorkflowOptions options, string amplifier)
    {
        Session = session;
        _options = options;
        _amplifier = amplifier;
        _scalp = new(session.Context.Lsl);
        session.Attach(_scalp);
        Runs = new(session, kind => NewPath(kind));
        if (options.Adapt is { } cues)
        {
            session.Adapt(cues);
        }

        if (options.AtStart is { } lab && (options.Adapt is null || session.Model is null))
        {
            Runs.Start(RunKind.Markers, lab with { Unattended = true });
        }
    }

    /// <summary>The amplifier's session.</summary>
    public LiveSession Session { get; }

    /// <summary>Its runs.</summary>
    public RunControl Runs { get; }

    /// <summary>The stream on which the cues of guided runs go out.</summary>
    public StreamInfo CueStream => Session.CueOutlet.Info;

    /// <summary>The person at the amplifier, under whose code new files are kept; null if none is chosen.</summary>
    public Participant? Participant { get; private set; }

    private string ModelName =>
        Path.GetFileName(_chosen is { } chosen && chosen.Model == Session.Model ? chosen.Path : Session.Settings.Model ?? "");

    private string? ChosenCues => Session.MarkerReader.IsNamed ? $"{Session.Output.Name}-Cues" : null;

    /// <summary>The state of the workflow now.</summary>
    public WorkflowStatus Status() => new(
        Session.MarkerReader.Current?.Name,
        ModelName,
        Path.GetFileName(Session.Recorder?.Path),
        _fit?.View,
        [.. Alert.Of(Session, Runs.Current), .. Alert.OfOwner(ModelName, Participant)]);

    /// <summary>Chooses a participant, and adds them if they are new.</summary>
    /// <exception cref="InputException">The id is no code.</exception>
    public Participant ChooseParticipant(string? id)
    {
        Runs.RequireNone();
        return Participant = _options.Data.AddParticipant(id);
    }

    /// <summary>Lets new files go to the data folder itself.</summary>
    public void ChooseNobody()
    {
        Runs.RequireNone();
        Participant = null;
    }

    /// <summary>The scores of the present session's feedback runs, oldest first.</summary>
    public IReadOnlyList<RunScore> Scores() => FeedbackScores.Of(_options.Data.SessionFiles(Participant));

    /// <inheritdoc cref="ScalpMonitor.Look"/>
    public ScalpView LookAtScalp() => _scalp.Look();

    /// <summary>Follows another EEG stream, unless a run is being recorded.</summary>
    public void SwitchStream(string? name)
    {
        Runs.RequireNone();
        Session.EegReader.Switch(name);
    }

    /// <summary>Puts the model in a file in use.</summary>
    /// <exception cref="InputException">It cannot be read, or does not fit the stream.</exception>
    public void UseModel(string path)
    {
        var model = ModelFile.Load(path);

        // The session would refuse it too, but only in its log.
        _ = Session.Pipeline.Source is { } source ? new Decoder(model, source.Layout) : null;
        Use(model, path);

        // Without a Decoder at work it takes over at once, and the next request may count on that.
        Session.Flush();
    }

    /// <summary>Saves the model as the day's trials have adapted it, and returns the file's name.</summary>
    public string SaveAdaptedModel()
    {
        var adaptation = Session.Health.Adaptation
            ?? throw new WorkflowException("The model has learnt nothing yet. Start the service with --adapt, and give it cued trials.");
        var path = NewPath(kind: null);
        ModelFile.Save(path, adaptation.Model);
        Session.Context.Log.AdaptedModelSaved(adaptation.Trials, path);
        return Path.GetFileName(path);
    }

    /// <summary>Starts to fit a model on saved runs. A lab's own runs have these cues, or else the last that were given.</summary>
    public FitView StartFit(IEnumerable<string> recordings, Paradigm? labCues = null, FitChoices? choices = null)
    {
        choices ??= new();
        string[] paths = [.. recordings.Distinct()];
        lock (_fitGate)
        {
            WorkflowException.ThrowUnless(_fit?.View.State != FitState.Fitting, "A model is being fitted. Wait until it is done.");
            WorkflowException.ThrowUnless(!paths.Contains(Runs.Current?.Recorder.Path), "That run is still being recorded. Stop it first.");
            WorkflowException.ThrowUnless(!choices.Adapt || Session.Model is not null, "There is no model to adapt. Choose one first.");
            RequireOwn(paths);
            var modelPath = NewPath(kind: null);
            Runs.LabCues = labCues is null ? Runs.LabCues : labCues with { Markers = null };

            // The interval of a lab's earlier run says nothing of the page's trials.
            var cues = labCues ?? (paths.All(RunFiles.IsGuided) ? GuidedCues.Paradigm : Runs.LabCues);
            var options = _options with { Calibration = choices.Over(_options.Calibration) };
            var fit = new BackgroundFit(paths, cues, options, modelPath, Session.Context.Log)
            {
                Earlier = choices.Adapt ? Session.Model : null,
                ChosenCues = ChosenCues,
            };
            var previous = _fitting;
            _fit = fit;
            _fitting = DedicatedThread.RunAtLowPriority("fit", () =>
            {
                // A cancelled fit may still be removing files of the same name.
                Task.WaitAny(previous);
                using (fit)
                {
                    if (fit.Run() is { HeldOut.IsSound: true } model && choices.UseIfGood)
                    {
                        Use(model, modelPath);
                    }
                }
            });
            return fit.View;
        }
    }

    /// <summary>Stops the fit that is running. It leaves no model, and its recordings are kept.</summary>
    /// <exception cref="WorkflowException">None is running.</exception>
    public FitView CancelFit()
    {
        var fit = _fit;
        WorkflowException.ThrowUnless(fit?.Cancel() == true, "No model is being fitted, so there is nothing to cancel.");
        Session.Context.Log.FitCancelled();
        return fit!.View;
    }

    /// <summary>Follows a run's accuracy, ends it when it is over, and then fits on a lab's own cues. Call it once a second.</summary>
    internal void Poll()
    {
        var run = Runs.Current;
        run?.WarnOnceOfCues();
        var isFitting = _fit?.View.State == FitState.Fitting;
        if (run is not { IsOver: true } || (run.Lab is not null && isFitting))
        {
            if (run is { Fits: { } fits, View: var view } && !isFitting)
            {
                fits.Poll(Math.Min(view.ImageryTrials, view.RestTrials), ended => FitSoFar(run, ended));
            }

            return;
        }

        try
        {
            if (Runs.Stop(run) is not null && run.Lab is { } lab)
            {
                StartFit([run.Recorder.Path], lab.Paradigm with { Markers = null }, new() { UseIfGood = lab.Unattended });
            }
        }
        catch (Exception e) when (e is InputException or WorkflowException)
        {
            Session.Context.Log.FitFailed(e.Message);
        }
    }

    /// <summary>Ends the session, and says how to make up for a run or a fit that this cuts short.</summary>
    internal void Close()
    {
        if (Runs.Current is { Recorder.Path: var path } && Runs.Stop() is { } view)
        {
            Session.Context.Log.RunCutShort(view.ImageryTrials, view.RestTrials, path, BackgroundFit.Advice([path], Runs.LabCues));
        }

        _fit?.Abandon();
        _fit?.Cancel();
        Session.Dispose();
        Task.WaitAny([_fitting], CancellingTime);
    }

    private HeldOutFigures FitSoFar(CuedRun run, CancellationToken ended)
    {
        EegRun[] runs = [RunFiles.Open(run.Recorder.Path)];
        var cues = run.Lab is { } lab ? lab.Paradigm with { Markers = null } : GuidedCues.Paradigm;
        return Calibrator.Calibrate(runs, RunFiles.ParadigmOf(runs, cues, ChosenCues), _options.Calibration, null, ended).Model.HeldOut;
    }

    private string NewPath(RunKind? kind) => _options.Data.NewPath(kind, _amplifier, Participant);

    // The model would be kept under a code that is not its person's.
    private void RequireOwn(string[] recordings)
    {
        if (Participant is { } chosen && recordings.FirstOrDefault(path => !chosen.MayOwn(path)) is { } foreign)
        {
            var other = Participant.OwnerOf(foreign);
            throw new WorkflowException($"A recording is of {other}, not of {chosen.Id}. Leave it out, or choose {other} first.");
        }
    }

    private void Use(Model model, string path)
    {
        _chosen = (model, path);
        Session.UseModel(model);
    }
}

/// <summary>What an operator may ask of one fit.</summary>
[Experimental("OBCI001")]
public sealed record FitChoices
{
    /// <summary>Whether the model in use is adapted to the recordings, in place of a new calibration.</summary>
    public bool Adapt { get; init; }

    /// <summary>Whether the threshold is for use without cues; by default as the settings say.</summary>
    public bool? SelfPaced { get; init; }

    /// <summary>Whether a sound model is put in use unasked.</summary>
    public bool UseIfGood { get; init; }

    /// <summary>The time between the model's decisions; by default as the settings say.</summary>
    public double? HopSeconds { get; init; }

    /// <exception cref="InputException">The hop is out of range.</exception>
    internal DecoderSettings Over(DecoderSettings settings)
    {
        var chosen = settings with { SelfPaced = SelfPaced ?? settings.SelfPaced, HopSeconds = HopSeconds ?? settings.HopSeconds };
        return chosen.Problems().FirstOrDefault() is { } problem ? throw new InputException(problem) : chosen;
    }
}

/// <summary>The names of the marker stream, the model and the session's recording; the last fit; and what is wrong.</summary>
[Experimental("OBCI001")]
public sealed record WorkflowStatus(string? Markers, string Model, string? Recording, FitView? Fit, IReadOnlyList<Alert> Alerts);
