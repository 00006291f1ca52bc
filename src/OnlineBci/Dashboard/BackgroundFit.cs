using Microsoft.Extensions.Logging;
using OnlineBci.Cli;
using OnlineBci.Core;
using OnlineBci.Core.Metrics;
using OnlineBci.Core.Models;
using OnlineBci.Core.Paradigms;
using OnlineBci.Core.Settings;
using OnlineBci.Core.Signals;
using OnlineBci.Core.Training;
using OnlineBci.Recordings;
using OnlineBci.Recordings.Files;
using OnlineBci.Reports;
using OnlineBci.Service;

namespace OnlineBci.Dashboard;

internal enum FitState
{
    Fitting,
    Done,
    Failed,
}

internal sealed record FitView(FitState State, double Progress, string[] Recordings)
{
    public string? Error { get; init; }

    public string? Model { get; init; }

    public string? Report { get; init; }

    public HeldOutFigures? Figures { get; init; }

    public string[] Remarks { get; init; } = [];
}

/// <summary>Fits a model on saved recordings while decisions go on, and saves it with its report.</summary>
internal sealed class BackgroundFit(string[] recordings, Paradigm ownCues, DecoderSettings settings, string modelPath, ILogger log)
    : IProgress<double>
{
    // The report takes about as long as the fit.
    private const double FitShare = 0.6;

    public FitView View { get; private set; } = new(FitState.Fitting, 0, [.. recordings.Select(path => Path.GetFileName(path))]);

    public static string ReportUrl(string model) => $"/reports/{Uri.EscapeDataString(Path.ChangeExtension(model, ".html"))}";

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
            log.FitFault(e);
            View = View with
            {
                State = FitState.Failed,
                Error = "The fit failed through a fault in OnlineBci. The recordings are safe; see the log.",
            };
        }

        return null;
    }

    /// <summary>Says how to make up for the fit, if it is still going when the service ends.</summary>
    public void Abandon()
    {
        if (View.State == FitState.Fitting)
        {
            log.FitCutShort(string.Join(", ", recordings.Select(path => $"'{path}'")), FitAdvice.For(recordings, ownCues));
        }
    }

    public void Report(double value) => View = View with { Progress = FitShare * value };

    private Model Fit()
    {
        EegRun[] runs = [.. recordings.Select(Open)];
        var guided = runs.Count(run => GuidedCues.AreIn(run.Cues));
        var own = guided < runs.Length ? ownCues : new([], []);
        var paradigm = guided == 0
            ? own
            : own with { Imagery = [.. own.Imagery, GuidedCues.Imagery], Rest = [.. own.Rest, GuidedCues.Rest] };
        var outcome = Calibrator.Calibrate(runs, paradigm, settings, this);
        ModelFile.Save(modelPath, outcome.Model);
        string[] remarks = [.. outcome.Remarks.Select(remark => remark.Replace("`", "", StringComparison.Ordinal))];
        CalibrationReport.Of(outcome, runs).Save(Path.ChangeExtension(modelPath, ".html"));
        var (name, figures) = (Path.GetFileName(modelPath), outcome.Model.Content.HeldOut);
        View = View with
        {
            State = FitState.Done,
            Progress = 1,
            Model = name,
            Report = ReportUrl(name),
            Figures = figures,
            Remarks = remarks,
        };
        log.Fitted(modelPath, figures.Auc, figures.Verdict, figures.Advice);
        return outcome.Model;
    }

    private static EegRun Open(string path)
    {
        var recording = Recording.Open(path);
        return new OpenedRecording(recording, recording.Eeg()).AsRun() with { Name = Path.GetFileName(path) };
    }
}
