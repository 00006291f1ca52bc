using System.Globalization;
using OnlineBci.Core.Metrics;
using OnlineBci.Core.Paradigms;
using OnlineBci.Core.Training;
using OnlineBci.Recordings;
using OnlineBci.Recordings.Files;
using OnlineBci.Sessions.Sources;

namespace OnlineBci.Sessions.Workflow;

/// <summary>How far a fit has come.</summary>
[Experimental("OBCI001")]
public enum FitState
{
    /// <summary>It is running.</summary>
    Fitting,

    /// <summary>The model and its report are saved.</summary>
    Done,

    /// <summary>There is no model, and the error says why.</summary>
    Failed,

    /// <summary>It was stopped, and leaves no model. The recordings are kept.</summary>
    Cancelled,
}

/// <summary>A fit on some recordings, with its progress from 0 to 1, and then its error or its results.</summary>
[Experimental("OBCI001")]
public sealed record FitView(
    FitState State, double Progress, IReadOnlyList<string> Recordings, IReadOnlyList<string> Remarks,
    string? Error = null, string? Model = null, string? Report = null, HeldOutFigures? Figures = null);

/// <summary>Fits a model on saved recordings while decisions go on, and saves it with its report.</summary>
internal sealed class BackgroundFit(string[] recordings, Paradigm labCues, WorkflowOptions options, string modelPath, ILogger log)
    : IProgress<double>, IDisposable
{
    // The report takes about as long as the fit.
    private const double FitShare = 0.6;

    private readonly Lock _gate = new();
    private readonly CancellationTokenSource _cancellation = new();

    /// <summary>The recorded stream with the cues that the user chose to follow. If it has trials, trigger channels do not count.</summary>
    public string? ChosenCues { get; init; }

    /// <summary>The model to adapt to the recordings; null for a new calibration.</summary>
    public Model? Earlier { get; init; }

    public FitView View { get; private set; } = new(FitState.Fitting, 0, [.. recordings.Select(path => Path.GetFileName(path))], []);

    /// <summary>How to fit saved runs once the service has stopped.</summary>
    public static string Advice(string[] paths, Paradigm labCues)
    {
        static string Quoted(string word) => word.All(c => char.IsLetterOrDigit(c) || "/-_.,:".Contains(c))
            ? word
            : $"\"{word.Replace("\"", "\\\"", StringComparison.Ordinal)}\"";

        var cues = RunFiles.ParadigmOf([.. paths.Select(RunFiles.IsGuided)], labCues);

        var files = paths.Select(path => IsBaseline(path) ? $"--baseline {Quoted(path)}" : Quoted(path));

        // A guided trial ends with its pause, which is in the file.
        var length = paths.All(RunFiles.IsGuided) ? ""
            : cues.Interval is { } interval ? $" --interval {interval}"
            : cues.TrialSeconds == GuidedCues.Paradigm.TrialSeconds ? ""
            : $" --trial-seconds {cues.TrialSeconds.ToString(CultureInfo.InvariantCulture)}";
        return $"Fit them on the page after the next start, or with `online-bci calibrate {string.Join(' ', files)} "
            + $"--mi {Quoted(string.Join(',', cues.Imagery))} --rest {Quoted(string.Join(',', cues.Rest))} --out model.json{length}`.";
    }

    /// <summary>Gives the model, or null if the fit failed or was cancelled; <see cref="View"/> then says why.</summary>
    public Model? Run()
    {
        try
        {
            return Fit();
        }
        catch (OperationCanceledException)
        {
            RemoveFiles();
        }
        catch (InputException e)
        {
            log.FitFailed(e.Message);
            Update(view => view with { State = FitState.Failed, Error = e.Message });
        }
        catch (Exception e)
        {
            const string Fault = "The fit failed through a fault in OnlineBci. The recordings are safe; see the log.";
            log.FitFault(e);
            Update(view => view with { State = FitState.Failed, Error = Fault });
        }

        return null;
    }

    public void Report(double value) => Update(view => view with { Progress = FitShare * value });

    /// <summary>Stops the fit, and tells whether it was still going. The state changes at once, and the work ends soon after.</summary>
    public bool Cancel()
    {
        lock (_gate)
        {
            var wasFitting = Update(view => view with { State = FitState.Cancelled });
            if (wasFitting)
            {
                _cancellation.Cancel();
            }

            return wasFitting;
        }
    }

    /// <summary>Call it once <see cref="Run"/> has returned.</summary>
    public void Dispose() => _cancellation.Dispose();

    /// <summary>Says how to make up for the fit, if it is still going when the service ends.</summary>
    public void Abandon()
    {
        if (View.State == FitState.Fitting)
        {
            log.FitCutShort(string.Join(", ", recordings.Select(path => $"'{path}'")), Advice(recordings, labCues));
        }
    }

    private static bool IsBaseline(string path) => DataFolder.KindOf(path) == RunKind.Baseline;

    // A fit that is over stays as it ended.
    private bool Update(Func<FitView, FitView> change)
    {
        lock (_gate)
        {
            var isFitting = View.State == FitState.Fitting;
            View = isFitting ? change(View) : View;
            return isFitting;
        }
    }

    private void Finish(Model model, string? report, IReadOnlyList<string> remarks)
    {
        var name = Path.GetFileName(modelPath);
        Update(view => view with
        {
            State = FitState.Done,
            Progress = 1,
            Model = name,
            Report = report,
            Figures = model.HeldOut,
            Remarks = remarks,
        });
        _cancellation.Token.ThrowIfCancellationRequested();
    }

    private void RemoveFiles()
    {
        try
        {
            string[] files = [modelPath, Path.ChangeExtension(modelPath, ".html"), Path.ChangeExtension(modelPath, ".scores.csv")];
            Array.ForEach(files, File.Delete);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            log.FitFailed($"It was cancelled, and its files could not be removed: {e.Message}");
        }
    }

    // The report reads the runs again, and stops there.
    private EegRun Open(string path)
    {
        _cancellation.Token.ThrowIfCancellationRequested();
        var run = RunFiles.Open(path);
        return run with { Read = () => UntilCancelled(run.Read()) };
    }

    private IEnumerable<T> UntilCancelled<T>(IEnumerable<T> items)
    {
        foreach (var item in items)
        {
            _cancellation.Token.ThrowIfCancellationRequested();
            yield return item;
        }
    }

    private Model Fit()
    {
        string[] cued = [.. recordings.Where(path => !IsBaseline(path))];
        EegRun[] runs = cued is []
            ? throw new InputException("A baseline holds no trials. Choose a calibration run with it.")
            : [.. cued.Select(Open)];
        var paradigm = RunFiles.ParadigmOf(runs, labCues, ChosenCues);
        var warnings = paradigm.Warnings(runs);
        if (Earlier is not null)
        {
            return Adapt(Earlier, cued, paradigm);
        }

        EegRun[] baselines = [.. recordings.Where(IsBaseline).Select(Open)];
        var calibration = Calibrator.CalibrateWithBaselines(runs, baselines, paradigm, options.Calibration, this, _cancellation.Token);
        var figures = calibration.Model.HeldOut;
        ModelFile.Save(modelPath, calibration.Model);
        Finish(
            calibration.Model,
            options.WriteReport(calibration, runs, Path.ChangeExtension(modelPath, ".html")),
            [.. warnings, .. calibration.Remarks.Select(remark => remark.Replace("`", "", StringComparison.Ordinal))]);
        log.Fitted(modelPath, figures.Auc, figures.Verdict, figures.Advice);
        return calibration.Model;
    }

    private Model Adapt(Model model, string[] paths, Paradigm paradigm)
    {
        var trials = 0;
        foreach (var recording in paths.Select(path => Recording.Open(path)))
        {
            // A gap starts adaptation afresh, so the longest stretch counts.
            Adaptation? best = null;
            var rows = RecordingDecoder.DecodeAdapting(
                recording, recording.Eeg(), model, paradigm, next => best = next.Trials >= (best?.Trials ?? 0) ? next : best, null);
            _ = UntilCancelled(rows).Count();
            model = best?.Model ?? model;
            trials += best?.Trials ?? 0;
        }

        if (trials == 0)
        {
            throw new InputException("No trial is whole and free of artifacts, so there is nothing to adapt to. Record the warm-up again.");
        }

        ModelFile.Save(modelPath, model);
        Finish(
            model,
            report: null,
            [$"Adapted to {trials} trials of today. The figures are those of its calibration: a warm-up is too short to test it."]);
        log.AdaptedModelSaved(trials, modelPath);
        return model;
    }
}
