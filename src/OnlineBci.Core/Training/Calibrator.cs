using OnlineBci.Core.Classifiers;
using OnlineBci.Core.Decisions;
using OnlineBci.Core.Epochs;
using OnlineBci.Core.Features;
using OnlineBci.Core.Ica;
using OnlineBci.Core.Metrics;
using OnlineBci.Core.Models;
using OnlineBci.Core.Numerics;
using OnlineBci.Core.Paradigms;
using OnlineBci.Core.Settings;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Training;

/// <summary>Fits a model. Every scale and figure in it comes from windows that the rule behind them was not fitted on.</summary>
public static class Calibrator
{
    /// <summary>Calibrates on cued runs of one person.</summary>
    /// <param name="runs">The recordings.</param>
    /// <param name="paradigm">Which of their cues mean imagery and rest.</param>
    /// <param name="settings">What to fit; by default the fused detector.</param>
    /// <param name="progress">Told the share of the work that is done.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InputException">The runs, cues or settings cannot give a model.</exception>
    public static Calibration Calibrate(
        IReadOnlyList<EegRun> runs,
        Paradigm paradigm,
        DecoderSettings? settings = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default)
    {
        runs = [.. runs.Select(run => run.Until(cancellation))];
        var data = Prepare(runs, paradigm, settings is null ? new() : settings with { });
        var fitted = Fit(data, progress, cancellation);
        var checks = ConfoundCheck.All(data, fitted.HeldOut);
        var content = fitted.Model.Content;
        var model = new Model(content with { HeldOut = content.HeldOut with { Suspicion = ConfoundCheck.Suspicion(checks) } });
        return new(model, data, [.. fitted.HeldOut])
        {
            Checks = checks,
            Remarks = [.. data.Remarks, .. CalibrationRemarks.Of(runs, data, model)],
        };
    }

    internal static TrainingSet Prepare(IReadOnlyList<EegRun> runs, Paradigm paradigm, DecoderSettings settings) =>
        RepeatedTrials.Remove(Prepare(runs, paradigm.Epochs([.. runs.Select(run => run.Cues)]), settings), runs);

    /// <summary>Chooses the montage, and cuts the windows.</summary>
    internal static TrainingSet Prepare(IReadOnlyList<EegRun> runs, Epoch[] epochs, DecoderSettings settings)
    {
        var montage = ChannelSurvey.Choose(runs, settings);
        montage = settings.Ica ? montage with { Ica = ArtifactComponents.Find(runs, montage) } : montage;
        return TrainingSet.Extract(runs, epochs, settings, montage);
    }

    internal static Calibration Fit(TrainingSet data, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        var validation = new CrossValidation(data, cancellation);
        var recipes = data.Settings.Detector == DetectorKind.Fused ? FusedBranches.Recipes : [];
        var graph = GraphFitting.Fit(validation);
        var (graphWeight, scores) = recipes.Count > 0 ? BranchFitting.Weigh(validation, graph.HeldOut) : (FusionWeight.Sole, graph.HeldOut);
        var branches = new List<Branch>();
        foreach (var recipe in recipes)
        {
            // Reading and the graph take about as long as two branches.
            progress?.Report((branches.Count + 2.0) / (recipes.Count + 2));
            var (branch, votes) = BranchFitting.Fit(validation, recipe);
            Vectors.AddScaled(scores, votes, 1);
            branches.Add(branch);
        }

        var windowScale = ScaleOf(validation, scores);
        double[] windowLlrs = [.. scores.Select((score, i) => data.Windows[i].IsUsable ? windowScale.Apply(score) : 0)];
        var sums = data.Accumulate(windowLlrs);
        var accumulatedScale = ScaleOf(validation, sums);
        double[] llrs = [.. sums.Select(accumulatedScale.Apply)];
        var threshold = ThresholdFitting.Fit(data, llrs);
        var detector = new Detector(
            graph.Denoising, graph.Rule, ScaleOf(validation, graph.HeldOut), graphWeight, [.. branches], windowScale, accumulatedScale,
            threshold);
        var heldOut = validation.Scored(windowLlrs, llrs, ThresholdFitting.Decide(data, llrs, threshold));
        progress?.Report(1);
        var content = new ModelContent(
            ModelContent.FormatName, ModelContent.LatestVersion, data.Settings, HeldOutFigures.Of(heldOut), data.Montage, detector);
        return new(new Model(content), data, heldOut);
    }

    // Makes held-out scores log-likelihood ratios. It keeps only the separation that chance cannot explain.
    private static LlrCalibration ScaleOf(CrossValidation validation, double[] scores)
    {
        var (rest, imagery) = validation.Data.Split(validation.Labelled, i => scores[i]);
        return LlrCalibration.Fit(rest, imagery, AucEstimate.Of(validation.Scored(scores, scores)).Trust);
    }
}
