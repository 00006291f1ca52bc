using OnlineBci.Core.Metrics;

namespace OnlineBci.Cli;

/// <summary>A fit in plain words.</summary>
internal static class FitSummary
{
    public static string Of(ActivationFigures figures) =>
        $"Held out, {100 * figures.Hits:0}% of the imagery trials are hit"
        + (figures.DelaySeconds is { } delay ? $", after a median of {delay:0.0} s" : "")
        + $", with {figures.FalsePerMinute:0.0} false activations a minute of rest.";

    public static string Of(HeldOutFigures figures) =>
        $"Held-out J {figures.J:0.00}, AUC {figures.Auc:0.00} (95% interval over trials {figures.AucLow:0.00} to {figures.AucHigh:0.00}), "
        + $"balanced accuracy {figures.BalancedAccuracy:0.00}.{Environment.NewLine}Verdict: {figures.Verdict}. {figures.Advice}";
}
