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
}

/// <summary>A fit on some recordings, with its progress from 0 to 1, and then its error or its results.</summary>
[Experimental("OBCI001")]
public sealed record FitView(
    FitState State, double Progress, IReadOnlyList<string> Recordings, IReadOnlyList<string> Remarks,
    string? Error = null, string? Model = null, string? Report = null, HeldOutFigures? Figures = null);

/// <summary>Fits a model on saved recordings while decisions go on, and saves it with its report.</summary>
internal sealed class BackgroundFit(string[] recordings, Paradigm labCues, WorkflowOptions options, string modelPath, ILogger log)
    : IProgress<double>
{
    // The report takes about as long as the fit.
    private const double FitShare = 0.6;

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

    /// <summary>Gives the model, or null if the fit failed; <see cref="View"/> then says why.</summary>
    public Model? Run()
    {
        try
        {
            return Fit();
        }
        catch (InputException e)
        {
            log.FitFailed(e.Message);
            View = View with { State = FitState.Failed, Error = e.Message };
        }
        catch (Exception e)
        {
            const string Fault = "The fit failed through a fault in OnlineBci. The recordings are safe; see the log.";
            log.FitFault(e);
            View = View with { State = FitState.Failed, Error = Fault };
        }

        return null;
    }

    public void Report(double value) => View = View with { Progress = FitShare * value };

    /// <summary>Says how to make up for the fit, if it is still going when the service ends.</summary>
    public void Abandon()
    {
        if (View.State == FitState.Fitting)
        {
            log.FitCutShort(string.Join(", ", recordings.Select(path => $"'{path}'")), Advice(recordings, labCues));
        }
    }

    private static bool IsBaseline(string path) => DataFolder.KindOf(path) == RunKind.Baseline;

    private Model Fit()
    {
        string[] cued = [.. recordings.Where(path => !IsBaseline(path))];
        EegRun[] runs = cued is []
            ? throw new InputException("A baseline holds no trials. Choose a calibration run with it.")
            : [.. cued.Select(RunFiles.Open)];
        var paradigm = RunFiles.ParadigmOf(runs, labCues, ChosenCues);
        var warnings = paradigm.Warnings(runs);
        if (Earlier is not null)
        {
            return Adapt(Earlier, cued, paradigm);
        }

        EegRun[] baselines = [.. recordings.Where(IsBaseline).Select(RunFiles.Open)];
        var calibration = Calibrator.CalibrateWithBaselines(runs, baselines, paradigm, options.Calibration, this);
        var figures = calibration.Model.HeldOut;
        ModelFile.Save(modelPath, calibration.Model);
        View = View with
        {
            Report = options.WriteReport(calibration, runs, Path.ChangeExtension(modelPath, ".html")),
            State = FitState.Done,
            Progress = 1,
            Model = Path.GetFileName(modelPath),
            Figures = figures,
            Remarks = [.. warnings, .. calibration.Remarks.Select(remark => remark.Replace("`", "", StringComparison.Ordinal))],
        };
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
            _ = RecordingDecoder.DecodeAdapting(
                recording, recording.Eeg(), model, paradigm, next => best = next.Trials >= (best?.Trials ?? 0) ? next : best, null).Count();
            model = best?.Model ?? model;
            trials += best?.Trials ?? 0;
        }

        if (trials == 0)
        {
            throw new InputException("No trial is whole and free of artifacts, so there is nothing to adapt to. Record the warm-up again.");
        }

        ModelFile.Save(modelPath, model);
        log.AdaptedModelSaved(trials, modelPath);
        View = View with
        {
            State = FitState.Done,
            Progress = 1,
            Model = Path.GetFileName(modelPath),
            Figures = model.HeldOut,
            Remarks =
                [$"Adapted to {trials} trials of today. The figures are those of its calibration: a warm-up is too short to test it."],
        };
        return model;
    }
}
