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
    public Band[] Bands => [.. Branches.Select(branch => branch.Band).Distinct()];
}
