using OnlineBci.Core.Studies;
using OxyPlot;

namespace OnlineBci.Reports;

/// <summary>The page of <c>study denoising</c>.</summary>
internal static class DenoisingReport
{
    private static readonly Curve[] Styles =
    [
        new("", Palette.Blue, []) { Dashed = true, Marker = MarkerType.Square },
        new("", Palette.Blue, []) { Marker = MarkerType.Circle },
        new("", Palette.Vermilion, []) { Dashed = true, Marker = MarkerType.Square },
        new("", Palette.Vermilion, []) { Marker = MarkerType.Diamond },
        new("", Palette.Grey, []) { Marker = MarkerType.Triangle },
    ];

    public static FigureTable Table(DenoisingPoint[] points) => new(
        "Held-out AUC of one window's graph",
        ["Hardship", "Amount", .. points.Select(point => point.Graph).Distinct()],
        [
            .. points.GroupBy(point => (point.Hardship, point.Amount))
                .Select(string[] (row) => [row.Key.Hardship, $"{row.Key.Amount}", .. row.Select(point => $"{point.Auc:0.000}")]),
        ]);

    public static Report Of(DenoisingPoint[] points, int subjects) => new(Html.Page(
        "Does denoising help?",
        $"The mean of {subjects} subject(s). Dashed lines are plain graphs. Denoised ones keep a quarter of the eigenpairs at each end.",
        Html.Section(
            "Denoised against plain",
            "Coherency is the default graph, and coherence the paper's. Each is scored by a linear rule on held-out trials.",
            Html.Columns(points.GroupBy(point => point.Hardship).Select(Plot)),
            Html.Table(Table(points)))));

    private static string Plot(IGrouping<string, DenoisingPoint> hardship) =>
        new Chart(hardship.Key, "Amount", "Held-out AUC") { YFrom = Math.Min(0.5, hardship.Min(point => point.Auc)) }.Draw(
        [
            .. hardship.GroupBy(point => point.Graph).Zip(
                Styles, (graph, style) => style with { Name = graph.Key, Points = graph.Select(point => (point.Amount, point.Auc)) }),
        ]);
}
