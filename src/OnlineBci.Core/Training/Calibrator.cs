using OnlineBci.Core.Epochs;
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
        CancellationToken cancellation = default) => CalibrateWithBaselines(runs, [], paradigm, settings, progress, cancellation);

    /// <summary>
    /// The same, with baselines: uncued recordings of what must never count as imagery. They have no part in the verdict.
    /// </summary>
    /// <exception cref="InputException">The runs, baselines, cues or settings cannot give a model.</exception>
    public static Calibration CalibrateWithBaselines(
        IReadOnlyList<EegRun> runs,
        IReadOnlyList<EegRun> baselines,
        Paradigm paradigm,
        DecoderSettings? settings = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default) =>
        Cores.Until(() => Calibrate(runs, baselines, paradigm, settings is null ? new() : settings with { }, progress), cancellation);

    private static Calibration Calibrate(
        IReadOnlyList<EegRun> runs,
        IReadOnlyList<EegRun> baselines,
        Paradigm paradigm,
        DecoderSettings settings,
        IProgress<double>? progress)
    {
        var data = Prepare(runs, paradigm, settings);
        var fitted = Fit(data, baselines, progress);
        FittingMemory.Reclaim(data);
        var checks = ConfoundCheck.All(data, fitted.HeldOut);
        var content = fitted.Model.Content;
        var model = new Model(content with
        {
            HeldOut = content.HeldOut with { Suspicion = ConfoundCheck.Suspicion(checks) },
            Cues = paradigm is { Imagery: [GuidedCues.Imagery], Rest: [GuidedCues.Rest] } ? null : paradigm with { Markers = null },
        });
        return new(model, data, [.. fitted.HeldOut], fitted.Timeline, fitted.Shares)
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
        runs = Cancellable(runs);
        var montage = ChannelSurvey.Choose(runs, settings);
        montage = settings.Ica ? montage with { Ica = ArtifactComponents.Find(runs, montage) } : montage;
        return TrainingSet.Extract(runs, epochs, settings, montage);
    }

    internal static Calibration Fit(TrainingSet data, IReadOnlyList<EegRun>? baselines = null, IProgress<double>? progress = null)
    {
        var settings = ThresholdFitting.WithHysteresis(data.Settings);
        var all = baselines is [_, ..] && data.Labelled.Any() ? data.WithBaselines(Cancellable(baselines)) : data;
        all = all with { Settings = settings };
        var validation = new CrossValidation(all);
        var fitted = DetectorFitting.Fit(validation, progress);
        var (detector, cued, llrs, _) = fitted;
        var threshold = ThresholdFitting.Fit(all, llrs);

        // Self-paced use gives up windows of imagery on purpose, which says nothing of how well the states differ.
        var decisions = settings.SelfPaced ? null : ThresholdFitting.Decide(all, cued.Llrs, threshold);
        var heldOut = validation.Scored(cued.WindowLlrs, cued.Llrs, decisions);
        progress?.Report(1);
        var content = new ModelContent(
            ModelContent.FormatName,
            ModelContent.LatestVersion,
            settings,
            HeldOutFigures.Of(heldOut),
            data.Montage,
            detector with { Threshold = threshold });
        return new(new Model(content), data, heldOut, ThresholdFitting.Timeline(all, llrs, threshold),
            new(() => BranchShare.Of(validation, fitted)));
    }

    private static EegRun[] Cancellable(IEnumerable<EegRun> runs) => [.. runs.Select(run => run with
    {
        Read = () => run.Read().Select(block =>
        {
            Cores.ThrowIfCancelled();
            return block;
        }),
    })];
}
