using OnlineBci.Core.Studies;
using OnlineBci.Core.Training;

namespace OnlineBci.Reports;

/// <summary>What the detector takes from the EEG, and whether that can be trusted.</summary>
internal static class DetectorSections
{
    private const int ChannelsAsBars = 8;
    private const int SharesWidth = 500;

    public static string Patterns(DecisionAnalysis analysis, Topography? head)
    {
        static string NameOf(SpatialPattern pattern) => $"{pattern.Name}, {pattern.Band}";
        double? ShareOf(SpatialPattern pattern) => analysis.Branches.FirstOrDefault(branch => branch.Name == NameOf(pattern))?.Share;
        string Panel(SpatialPattern pattern)
        {
            var name = NameOf(pattern);
            var share = ShareOf(pattern) is { } own ? $"Share of the evidence {100 * own:0}%<br>" : "";
            var scale = ColourScale.Holding(pattern.Microvolts, "Amplitude (µV)");
            (string, double)[] strongest =
                [.. analysis.Channels.Zip(pattern.Microvolts).OrderByDescending(one => Math.Abs(one.Second)).Take(ChannelsAsBars)];
            return Html.Figure(
                name,
                $"<div class=\"legend\">{share}Power in imagery {pattern.PowerChange:+0;−0}%</div>",
                head is null
                    ? BarPlot.Draw($"Pattern: {name}", Topography.Width, scale.Title, strongest, value => $"{value:+0.00;−0.00}")
                    : head.Draw(name, pattern.Microvolts, scale) + scale.Bar(Topography.Width));
        }

        return Html.Section(
            "Spatial patterns",
            (analysis.PatternsAreOfBranches
                ? "For each branch, the source whose power moves its score most, as it shows at the electrodes. "
                : "This detector has no spatial filters, so these are the two strongest common spatial patterns (CSP) of µ and of β. They "
                    + "show where the states differ, and take no part in the decisions. ")
            + (head is null
                ? "Too few channels have 10-10 labels for a scalp map, so each pattern lists its strongest channels."
                : "Imagery is a smooth patch or a pair of poles near C3, Cz or C4 whose power falls. A spot at the rim suggests a muscle, "
                    + "one at the front the eyes, and one at the back the screen."),
            Html.Panels(4, analysis.Patterns.OrderByDescending(ShareOf).Select(Panel)),
            Html.Method(
                "These are patterns and not filters: the band's covariance times the filter (Haufe and others, 2014), for one standard "
                + $"deviation of the source, {RhythmSections.Reference(analysis)}. "
                + (analysis.PatternsAreOfBranches
                    ? "A branch's filters are the eigenvectors of its classifier's weights; a CSSP source is drawn at its strongest phase. "
                    : "")
                + "A pattern's sign is arbitrary. The change in power is measured on the windows that fitted the filter, which "
                + "overstates it. "
                + (head is null
                    ? ""
                    : "Maps are seen from above, nose up, and interpolated by multiquadrics between the electrodes with a 10-10 label "
                        + "(dots). The strongest is named, and negative contours are dashed.")));
    }

    public static string Shares(IReadOnlyList<BranchShare> branches, bool isRefitted)
    {
        const string Title = "What decides";
        if (branches.Count == 0)
        {
            return Html.Section(Title, "All the runs together give no model, since nearly all trials of one state come together.");
        }

        BranchShare[] ranked = [.. branches.OrderByDescending(branch => branch.Share)];
        const string Caption = "Each branch's share";
        var shares = Array.ConvertAll(ranked, one => (one.Name, 100 * one.Share));
        var bars = BarPlot.Draw(Caption, SharesWidth, "Share of the evidence (%)", shares, share => $"{share:0}%");
        var table = new FigureTable(
            "Held-out accuracy by branch",
            ["Branch", "Share", "AUC alone", "AUC without it"],
            [
                .. ranked.Select(string[] (one) =>
                    [one.Name, $"{100 * one.Share:0}%", $"{one.AucAlone:0.00}", one.AucWithout is { } auc ? $"{auc:0.00}" : "–"]),
            ]);
        return Html.Section(
            Title,
            (branches.Count == 1
                ? "This detector decides from the graph alone, which the last sections take apart."
                : "The score is a weighted sum of branches: the graph, and band power behind spatial filters (CSSP) and in the tangent "
                    + "space. They overlap, so a branch with a large share can often be left out at little cost.")
            + (isRefitted ? " Shares and patterns are those of one more model, fitted on all the runs without baselines." : ""),
            Html.Columns(Html.Figure(Caption, bars), Html.Table(table)),
            Html.Method(
                "A share is the branch's part of the distance between the two states' mean scores, on held-out windows; a branch that "
                + "points the wrong way has none. The AUCs are of the accumulated score of that branch, and of all the others, with "
                + "nothing fitted again."));
    }

    public static string Checks(IReadOnlyList<ConfoundCheck> checks) => Html.Section(
        "Checks",
        "The verdict is suspect if something other than imagery explains the accuracy better. One figure beyond its limit is no fault: "
        + "a check fails only if all those that “and” joins are.",
        [
            Html.Table(new FigureTable(
                "What else could separate the states",
                ["Check", "Outcome", "Figure", "Value", "Warning limit", "Beyond"],
                [.. checks.SelectMany(Rows)],
                Labels: 3)),
            .. checks.Where(check => check.Outcome != "passed")
                .Select(check => Html.Paragraph($"{check.Name} ({check.Outcome}): {check.Finding} {check.Cure}")),
            Html.Method(
                "Some limits follow the number of trials or the model's own AUC. Muscles and eyes are tested at every channel, and the "
                + "worst one is shown. They are excused where the sensorimotor channels alone decide well and their power falls in "
                + "imagery."),
        ]);

    private static IEnumerable<string[]> Rows(ConfoundCheck check)
    {
        var rows = check.Figures.SelectMany((group, g) => group.Select(string[] (figure, i) =>
        [
            (i > 0 ? "and " : g > 0 ? "or " : "") + figure.Name,
            figure.IsCount ? $"{figure.Value}" : $"{figure.Value:0.00}",
            $"{Symbol(figure.Side)}\u00a0" + (figure.IsCount ? $"{figure.Limit:0.#}" : $"{figure.Limit:0.00}"),
            figure.IsBeyond ? "yes" : "no",
        ]));
        var outcome = check.Cure is null ? check.Outcome : check.Outcome.ToUpperInvariant();
        return rows.DefaultIfEmpty(["–", "–", "–", "–"])
            .Select(string[] (row, i) => i == 0 ? [check.Name, outcome, .. row] : ["", "", .. row]);
    }

    private static char Symbol(LimitSide side) => side switch
    {
        LimitSide.Below => '<',
        LimitSide.AtMost => '≤',
        LimitSide.AtLeast => '≥',
        _ => '>',
    };
}
