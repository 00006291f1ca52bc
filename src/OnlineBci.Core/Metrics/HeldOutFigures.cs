using OnlineBci.Core.Connectivity;

namespace OnlineBci.Core.Metrics;

/// <summary>How well a detector did on windows that it was not fitted on.</summary>
/// <param name="RestTrials">The rest trials behind the figures.</param>
/// <param name="ImageryTrials">Those of imagery.</param>
/// <param name="J">The J-divergence of <c>window_llr</c>.</param>
/// <param name="Auc">The area under the ROC of <c>llr</c>.</param>
/// <param name="AucLow">The lower end of its 95% interval over trials.</param>
/// <param name="AucHigh">The upper end.</param>
/// <param name="BalancedAccuracy">The mean of the two states' shares of right decisions.</param>
public sealed record HeldOutFigures(
    int RestTrials, int ImageryTrials, double J, double Auc, double AucLow, double AucHigh, double BalancedAccuracy)
{
    // Each verdict with the AUC that earns it.
    private static readonly (double Auc, string Verdict, string Advice)[] Steps =
    [
        (0, "weak", "Feedback will feel close to random. More trials, or practice, may help."),
        (0.7, "usable", "Feedback will follow the person, but may err often. More trials may help."),
        (0.8, "good", "It is ready for feedback."),
        (0.9, "excellent", "It is ready for feedback."),
    ];

    /// <summary>Why something other than imagery explains the accuracy better, with the cure; null if nothing was found.</summary>
    public string? Suspicion { get; init; }

    /// <summary>Whether the whole interval lies above chance.</summary>
    public bool BeatsChance => AucLow > 0.5;

    /// <summary>Whether it beats chance, and nothing is suspected.</summary>
    public bool IsSound => BeatsChance && Suspicion is null;

    /// <summary>The figures in a word.</summary>
    public string Verdict => Suspicion is not null ? "suspect" : BeatsChance ? Steps[Step].Verdict : "not better than chance";

    /// <summary>What to do next.</summary>
    public string Advice => Suspicion
        ?? (BeatsChance ? Steps[Step].Advice : "Do not give feedback with it. Check the cues and the electrodes, and record more trials.");

    // At most one step above what the interval's lower end earns.
    private int Step => Math.Min(StepOf(Auc), StepOf(AucLow) + 1);

    internal static HeldOutFigures Of(IReadOnlyList<ScoredWindow> windows)
    {
        var states = windows.ToLookup(window => window.Imagery);
        int Trials(bool imagery) => states[imagery].DistinctBy(window => window.Trial).Count();
        double Right(bool imagery) => states[imagery].Average(window => window.Decision == imagery ? 1.0 : 0);

        var j = JDivergence.OfScores(states[false].Select(window => window.WindowLlr), states[true].Select(window => window.WindowLlr));
        var auc = AucEstimate.Of(windows);
        return new(Trials(false), Trials(true), j, auc.Value, auc.Low, auc.High, (Right(false) + Right(true)) / 2);
    }

    private static int StepOf(double auc) => Steps.Skip(1).Count(step => auc >= step.Auc);
}
