namespace OnlineBci.Core.Metrics;

/// <summary>How well a detector did on windows that it was not fitted on.</summary>
/// <param name="RestTrials">The rest trials behind the figures.</param>
/// <param name="ImageryTrials">Those of imagery.</param>
/// <param name="J">The J-divergence of <c>window_llr</c>.</param>
/// <param name="Auc">The area under the ROC of <c>llr</c>.</param>
/// <param name="AucLow">The lower end of its 95% interval over trials.</param>
/// <param name="AucHigh">The upper end.</param>
/// <param name="BalancedAccuracy">The mean of the two states' shares of right decisions.</param>
internal sealed record HeldOutFigures(
    int RestTrials, int ImageryTrials, double J, double Auc, double AucLow, double AucHigh, double BalancedAccuracy)
{
    private const string AdviceAtChance = "Do not give feedback with it. Check the cues and the electrodes, and record more trials.";

    public bool BeatsChance => AucLow > 0.5;

    public string Verdict => !BeatsChance ? "not better than chance" : Auc switch
    {
        < 0.7 => "weak",
        < 0.8 => "usable",
        < 0.9 => "good",
        _ => "excellent",
    };

    public string Advice => !BeatsChance ? AdviceAtChance : Auc switch
    {
        < 0.7 => "Feedback will feel close to random. More trials, or practice, may help.",
        < 0.8 => "Feedback will follow the person, with frequent errors. More trials may help.",
        _ => "It is ready for feedback.",
    };
}
