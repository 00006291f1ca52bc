using OnlineBci.Core.Classifiers;
using OnlineBci.Core.Connectivity;
using OnlineBci.Core.Decisions;
using OnlineBci.Core.Features;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Models;

/// <summary>The fitted numbers that lead from a window's features to its log-likelihood ratios and the decision.</summary>
/// <param name="Denoising">How the Laplacian is denoised.</param>
/// <param name="Graph">The rule on the denoised Laplacian's upper triangle.</param>
/// <param name="GraphScale">From that rule's score to <c>graph_llr</c>.</param>
/// <param name="GraphVote">That rule's part in the window's score.</param>
/// <param name="Branches">The other terms of the window's score.</param>
/// <param name="WindowScale">From the window's score to <c>window_llr</c>.</param>
/// <param name="AccumulatedScale">From the accumulated <c>window_llr</c> to <c>llr</c>.</param>
/// <param name="Threshold">The <c>llr</c> above which the decision is imagery.</param>
internal sealed record Detector(
    Denoising Denoising,
    Classifier Graph,
    LlrCalibration GraphScale,
    FusionWeight GraphVote,
    Branch[] Branches,
    LlrCalibration WindowScale,
    LlrCalibration AccumulatedScale,
    double Threshold)
{
    // These have setters, as the JSON reader would overwrite the default of an absent init-only member with null.

    /// <summary>The channels × channels matrix that whitens a graph of signed links; null for the paper's graph.</summary>
    public double[][]? GraphWhitener { get; set; }

    /// <summary>The mean <c>window_llr</c> of held-out imagery, by which the scores' level is tracked; 0 for a fixed level.</summary>
    public double StateLlr { get; set; }

    /// <summary>What tells imagery from the baselines, if the calibration had any.</summary>
    public BaselineContrast? Baseline { get; set; }

    /// <summary>Beyond any of these, a window is no evidence for imagery.</summary>
    public PowerLimit[] PowerLimits { get; set; } = [];

    /// <summary>Each branch's band as it was at calibration, or when the model was last adapted.</summary>
    public BandCentre[] Centres { get; set; } = [];

    /// <summary>The distance from the calibration's signal that counts as drift; null for the widest.</summary>
    public double? DriftLimit { get; set; }

    public Band[] Bands => [.. Branches.Select(branch => branch.Band).Union(PowerLimits.Select(limit => limit.Band))];
}

/// <summary>A second detector on the same features, for imagery against the baselines. The lower of the two LLRs counts.</summary>
/// <param name="Terms">That of the graph, and then one for each branch.</param>
/// <param name="WindowScale">From their sum to a window's LLR.</param>
/// <param name="AccumulatedScale">From the accumulated LLRs to an LLR.</param>
/// <param name="ImageryLlr">The mean LLR of held-out imagery windows, which adaptation restores.</param>
internal sealed record BaselineContrast(Term[] Terms, LlrCalibration WindowScale, LlrCalibration AccumulatedScale, double ImageryLlr);
