using OnlineBci.Core.Epochs;
using OnlineBci.Core.Metrics;

namespace OnlineBci.Core.Evaluation;

/// <summary>The held-out figures of one detector, subspace or baseline.</summary>
internal sealed record EvaluationRow(string Name, HeldOutFigures Figures);

/// <summary>Detectors side by side, on trials that had no part in any fit or choice.</summary>
/// <param name="Data">The windows of all the runs, for figures that are fitted rather than held out.</param>
/// <param name="Folds">How many times a part was left out.</param>
/// <param name="Rows">The detectors, the paper's subspaces and the baseline.</param>
/// <param name="HeldOut">The tested windows, as the detector of the settings judged them.</param>
/// <param name="PValue">How often shuffled cues gave that detector as high an AUC; null without permutations.</param>
internal sealed record EvaluationResult(TrainingSet Data, int Folds, EvaluationRow[] Rows, ScoredWindow[] HeldOut, double? PValue)
{
    /// <summary>The figures of the detector of the settings.</summary>
    public HeldOutFigures Figures => ScoredWindow.Summarize(HeldOut);
}
