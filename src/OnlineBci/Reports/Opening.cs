using OnlineBci.Core.Metrics;
using OnlineBci.Core.Studies;
using OnlineBci.Core.Training;

namespace OnlineBci.Reports;

/// <summary>The three sentences that a report opens with: how good, from what, and what to do next.</summary>
internal static class Opening
{
    public static string[] Sentences(HeldOutFigures figures, IReadOnlyList<ConfoundCheck> checks, DecisionAnalysis analysis)
    {
        ConfoundCheck[] failed = [.. checks.Where(check => check.Cure is not null)];
        return
        [
            $"Tested on {figures.ImageryTrials + figures.RestTrials} trials, each left out of the fit that judged it, the model is right "
                + $"{100 * figures.BalancedAccuracy:0}% of the time, where guessing gives 50%.",
            failed.Length > 0 ? $"That may not come from imagery, as it failed {Names(failed)}."
                : figures.BeatsChance ? Source(analysis)
                : "That could be luck, so nothing below shows that it decides from imagery.",
            failed is [{ Cure: { } cure }, ..] ? LastSentence(cure) : NextStep(figures),
        ];
    }

    private static string Names(ConfoundCheck[] checks) =>
        $"the {(checks.Length > 1 ? "checks" : "check")} {string.Join(" and ", checks.Select(check => $"“{check.Name}”"))}";

    // A cure names the cause, and then says what to do.
    private static string LastSentence(string text) => text.Split(". ")[^1];

    private static string Source(DecisionAnalysis analysis)
    {
        var model = analysis.Branches switch
        {
            [var graph, _, ..] when graph.Share < 0.5 =>
                $"It decides mostly from the power of the rhythms ({100 * (1 - graph.Share):0}% of the evidence)",
            [var graph, _, ..] => $"It decides mostly from how the channels are coupled ({100 * graph.Share:0}% of the evidence)",
            [_] => "It decides from how the channels are coupled",
            _ => "It passed the checks",
        };
        if (analysis.Spectra is not { Clearest: var bin } spectra)
        {
            return $"{model}.";
        }

        var change = RhythmSections.PowerChange(bin);
        return Math.Abs(bin.SignedR2) < spectra.SignificantR2
            ? $"{model}, though no single channel differs clearly between the states in 8-30 Hz."
            : $"{model}, and the clearest sign is {Math.Abs(change):0}% {(change < 0 ? "less" : "more")} power in imagery at "
                + $"{analysis.Channels[bin.Channel]}, around {bin.Hertz} Hz.";
    }

    private static string NextStep(HeldOutFigures figures) => figures switch
    {
        { BeatsChance: false } => "Give no feedback with it, but check the cues and the electrodes and record more trials.",
        { Verdict: "weak" } => "Record more trials or let the person practise, as feedback would feel close to random.",
        { Verdict: "usable" } => "Try it with feedback, and record more trials if it errs too often.",
        _ => "Put it in use, as it is ready for feedback.",
    };
}
