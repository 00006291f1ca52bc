using OnlineBci.Core.Connectivity;
using OnlineBci.Core.Detection;
using OnlineBci.Core.Epochs;

namespace OnlineBci.Core.Metrics;

/// <summary>A window inside a trial, as judged by a detector that was fitted without its <paramref name="Fold"/>.</summary>
internal sealed record ScoredWindow(int Trial, bool Imagery, double WindowLlr, double Llr, bool Decision, int Fold)
{
    public static HeldOutFigures Summarize(IReadOnlyList<ScoredWindow> windows)
    {
        var states = windows.ToLookup(window => window.Imagery);
        int Trials(bool imagery) => states[imagery].DistinctBy(window => window.Trial).Count();
        double Right(bool imagery) => states[imagery].Average(window => window.Decision == imagery ? 1.0 : 0);

        var j = JDivergence.OfScores(states[false].Select(window => window.WindowLlr), states[true].Select(window => window.WindowLlr));
        var auc = AucEstimate.Of(windows);
        return new(Trials(false), Trials(true), j, auc.Value, auc.Low, auc.High, (Right(false) + Right(true)) / 2);
    }
}
