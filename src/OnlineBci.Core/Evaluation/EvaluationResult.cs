using OnlineBci.Core.Epochs;
using OnlineBci.Core.Metrics;
using OnlineBci.Core.Training;

namespace OnlineBci.Core.Evaluation;

/// <summary>The held-out figures of one detector, subspace or standard pipeline.</summary>
[Experimental(Preview.Id)]
public sealed record EvaluationRow(string Name, HeldOutFigures Figures);

/// <summary>Detectors side by side, on trials that had no part in any fit or choice.</summary>
/// <param name="Folds">How many times a part was left out.</param>
/// <param name="Rows">The detectors, the paper's subspaces and CSP with LDA.</param>
/// <param name="HeldOut">The tested windows, as the detector of the settings judged them.</param>
/// <param name="PValue">How often shuffled cues gave that detector as high an AUC; null without permutations.</param>
[Experimental(Preview.Id)]
public sealed record EvaluationResult(int Folds, EvaluationRow[] Rows, ScoredWindow[] HeldOut, double? PValue)
{
    /// <summary>The name of the detector of the settings.</summary>
    public string Detector => Data.Settings.DetectorName;

    /// <summary>Its figures.</summary>
    public HeldOutFigures Figures => HeldOutFigures.Of(HeldOut) with { Suspicion = ConfoundCheck.Suspicion(Checks) };

    /// <summary>The tests behind the verdict <c>suspect</c>, passed or not.</summary>
    public IReadOnlyList<ConfoundCheck> Checks { get; internal init; } = [];

    /// <summary>Sentences on trials that were left out.</summary>
    public IReadOnlyList<string> Remarks => Data.Remarks;

    /// <summary>The hits, false activations and delay of the detector of the settings, in the tested trials.</summary>
    public ActivationFigures Activations => Timeline.At(0);

    /// <summary>What it does in the plan's idle recordings, as a mean over the calibrations; null without any.</summary>
    public IdleFigures? Idle { get; internal init; }

    /// <summary>The graph's share of its evidence, as <see cref="BranchShare"/> has it, and as a mean over the calibrations.</summary>
    public double GraphShare { get; internal init; }

    /// <summary>What was done.</summary>
    public EvaluationPlan Plan { get; internal init; } = new();

    /// <summary><see cref="Activations"/> as the threshold rises.</summary>
    public IReadOnlyList<ActivationFigures> TradeOff => Timeline.TradeOff();

    internal Activations Timeline { get; init; } = null!;

    /// <summary>The windows of all the runs, for figures that are fitted rather than held out.</summary>
    internal TrainingSet Data { get; init; } = null!;
}
