using OnlineBci.Core.Classifiers;
using OnlineBci.Core.Epochs;
using OnlineBci.Core.Evaluation;
using OnlineBci.Core.Metrics;
using OnlineBci.Core.Models;

namespace OnlineBci.Cli;

/// <summary>A fit in plain words.</summary>
internal static class FitSummary
{
    public static string Of(HeldOutFigures figures) =>
        $"Held-out J {figures.J:0.00}, AUC {figures.Auc:0.00} (95% interval over trials {figures.AucLow:0.00} to {figures.AucHigh:0.00}), "
        + $"balanced accuracy {figures.BalancedAccuracy:0.00}.{Environment.NewLine}Verdict: {figures.Verdict}. {figures.Advice}";

    /// <summary>What was used, dropped and chosen.</summary>
    public static IEnumerable<string> Choices(TrainingSet data, Model model)
    {
        var (figures, detector) = (model.Content.HeldOut, model.Content.Detector);
        if (data.OtherChannels.Length > 0)
        {
            yield return $"Left out as not EEG: {string.Join(", ", data.OtherChannels)}.";
        }

        foreach (var (run, scale) in data.GuessedUnits)
        {
            yield return $"The unit of {run} is missing or wrong; its values were multiplied by {scale:0.#########}.";
        }

        if (data.DeadChannels.Length > 0)
        {
            yield return $"Dropped as dead (flat, railed or NaN): {string.Join(", ", data.DeadChannels)}.";
        }

        if (data.Montage.Ica is { } ica)
        {
            yield return ica.Removed.Length == 0 ? "ICA found nothing to remove." : $"ICA removes: {string.Join("; ", ica.Removed)}.";
        }

        yield return $"Fitted `{Evaluator.NameOf(data.Settings.Detector)}` "
            + $"on {figures.ImageryTrials} imagery and {figures.RestTrials} rest trials, "
            + $"{model.Channels.Count} channels at {model.Rate:0.###} Hz.";
        yield return $"The graph's rule is {(detector.Graph is Lda ? "linear" : "quadratic")}; denoising: {detector.Denoising}.";
        if (data.Settings.FalsePositiveRate is { } rate)
        {
            yield return $"The threshold is {detector.Threshold:0.00} nats, for {rate * 100:0.##}% false positives.";
        }
    }
}
