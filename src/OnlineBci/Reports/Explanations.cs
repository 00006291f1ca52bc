using OnlineBci.Core.Evaluation;
using OnlineBci.Core.Studies;

namespace OnlineBci.Reports;

/// <summary>What a reader needs in order to judge the figures, in the same words on every page.</summary>
internal static class Explanations
{
    public const string Subspaces =
        "ALL is the Laplacian as estimated; L keeps its smallest eigenpairs, H its largest, and L∪H both, which is the paper's denoising.";

    public const string FittedJ =
        "Fitted J is measured on the data that fitted the model, so it is large even with shuffled labels: only the excess over the "
        + "shuffled value means anything. Held-out figures come from trials that the fit did not see.";

    public const string PaperModel =
        "The model is the paper's quadratic rule on at most 20 principal components, with 10% shrinkage. Shuffled J is a mean over "
        + "shuffles of whole trials' labels. Held-out J is that of out-of-fold scores, from 5 blocks of trials with a gap on each side, "
        + "and is 0 if their means are the wrong way round. Trust the AUC of those scores more, since a few trials can inflate their J.";

    public const string Trials =
        "Whole trials are cut to one length, because coherence depends on the number of Welch segments, which last 1 s. "
        + "Windows locked to the cue last 1 s and have segments of 0.25 s.";

    public const string Generators =
        "In the active state, each white generator drives some nodes of its own. In both states each node has its own noise, and all "
        + "share one signal, the polarization. A noise of 0.05 stands for the paper's 0, at which rest would have no signal.";

    public const string Activations =
        "A trial is hit if the decision is imagery at some time from 1 s after its cue to its end, and the delay is the median time from "
        + "the cue to a hit. A false activation is a change to imagery during held-out rest.";

    public static string Scores { get; } =
        $"The {GraphScore.Shown} links and {GraphScore.Shown} nodes that carry most of the fitted J, seen from above with the nose up. "
        + "Width and size grow with the score, on each map's own scale. Channels without a 10-10 label lie on a circle. "
        + "Scores follow the model's weights, not the sources: a high score alone does not show where connectivity changed.";

    public static string Testing(EvaluationPlan plan) =>
        (plan.Tests.Count > 0
            ? "The test recordings are decoded by one model, from the person's other runs."
            : "Each of a person's runs, or each block of a single run, is left out in turn, and every choice is made without it.")
        + (plan.Adapts ? " In each of them, the model adapts to the trials that have ended." : "");

    public static string Idle(IdleFigures idle) =>
        $"In {idle.Minutes:0.0} idle minutes there are {idle.FalsePerMinute:0.0} false activations a minute, "
        + $"and the decision is on for {100 * idle.ShareOn:0.0}% of the time.";
}
