using OnlineBci.Core.Signals;
using OnlineBci.Core.Studies;

namespace OnlineBci.Reports;

/// <summary>The links and nodes with the highest scores, on a head seen from above.</summary>
internal static class ScalpMap
{
    private const double Radius = 205;
    private const double HalfWidth = 255;

    /// <summary>The maps without and with denoising, side by side.</summary>
    public static string Pair(IEnumerable<Separation> subspaces, string[] channels) => Html.Columns(
        from one in subspaces
        where one.Subspace is Subspace.All or Subspace.Both
        select Draw(one.Subspace == Subspace.All ? "Not denoised (ALL)" : "Denoised (L∪H)", GraphScore.Ranked(one, channels), channels));

    /// <summary>Where each channel is drawn, in head radii with the nose at +Y. Labels without a 10-10 place share a circle.</summary>
    public static Dictionary<string, (double X, double Y)> Places(string[] channels)
    {
        string[] unknown = [.. channels.Where(label => ScalpPosition.Of(label) is null)];
        var ring = unknown.Length == channels.Length ? 1 : 1.13;
        (double, double) OnRing(double halfTurns) => (ring * double.SinPi(halfTurns), ring * double.CosPi(halfTurns));
        return channels.Distinct().ToDictionary(
            label => label,
            label => ScalpPosition.Of(label)?.Projected ?? OnRing(((2.0 * Array.IndexOf(unknown, label)) + 1) / unknown.Length));
    }

    /// <summary>The outline of a head around the origin, with its nose and ears.</summary>
    public static string Head(double radius) =>
        $"<g transform=\"scale({radius / Radius:0.###})\" class=\"outline\"><circle r=\"{Radius}\"/>"
        + $"<path d=\"M-18 {1 - Radius}l18 -22l18 22M{Radius - 2} -28a14 28 0 0 1 0 56M{2 - Radius} -28a14 28 0 0 0 0 56\"/></g>";

    private static string Draw(string caption, GraphScore[] ranked, string[] channels)
    {
        var places = Places(channels).ToDictionary(place => place.Key, place => (X: Radius * place.Value.X, Y: -Radius * place.Value.Y));
        var links = GraphScore.TopLinks(ranked);
        var nodes = GraphScore.TopNodes(ranked);
        var named = nodes.Select(node => node.From).Union(links.SelectMany(link => (string[])[link.From, link.To]));
        var labels = LabelLayout.Place(named.Select(label => (ChannelLabels.Display(label), places[label].X, places[label].Y)), HalfWidth);
        string At(string label, string x, string y) => $"{x}=\"{places[label].X:0.#}\" {y}=\"{places[label].Y:0.#}\"";

        string[] parts =
        [
            channels.Any(label => ScalpPosition.Of(label) is not null) ? Head(Radius) : "",
            .. channels.Select(label => $"<circle {At(label, "cx", "cy")} r=\"2\" fill=\"#aab2bb\"/>"),
            .. links.Select(link => $"<line {At(link.From, "x1", "y1")} {At(link.To, "x2", "y2")} stroke=\"{Palette.Blue}\" "
                + $"opacity=\"0.55\" stroke-linecap=\"round\" stroke-width=\"{1 + (4 * Rank(link, links)):0.#}\">{Hint(link)}</line>"),
            .. nodes.Select(node => $"<circle {At(node.From, "cx", "cy")} r=\"{4 + (7 * Rank(node, nodes)):0.#}\" "
                + $"fill=\"{Palette.Orange}\" stroke=\"#fff\">{Hint(node)}</circle>"),
            "<g font-size=\"11\" text-anchor=\"middle\" fill=\"#1f2933\" stroke=\"#fff\" stroke-width=\"2.5\" paint-order=\"stroke\">",
            .. labels.Select(label => Svg.Text(label.X, label.Y, label.Text)),
            "</g>",
        ];
        return Html.Figure(
            caption,
            $"<div class=\"legend\"><span>Lines: {Range(links, "links")}</span><span>Discs: {Range(nodes, "nodes")}</span></div>",
            $"<svg viewBox=\"{-HalfWidth} {-HalfWidth} {2 * HalfWidth} {2 * HalfWidth}\" role=\"img\" ",
            $"aria-label=\"Scalp map: {Html.Escape(caption)}\">",
            $"{string.Concat(parts)}</svg>");
    }

    // From 0 for the lowest score shown to 1 for the highest.
    private static double Rank(GraphScore score, GraphScore[] shown) =>
        shown[0].Score > shown[^1].Score ? (score.Score - shown[^1].Score) / (shown[0].Score - shown[^1].Score) : 0.5;

    private static string Range(GraphScore[] shown, string kind) =>
        $"{shown.Length} {kind}, scores {shown[^1].Score:G2} to {shown[0].Score:G2} "
        + $"(shuffled {shown.Min(score => score.Shuffled):G2} to {shown.Max(score => score.Shuffled):G2})";

    private static string Hint(GraphScore score)
    {
        var name = ChannelLabels.Display(score.From) + (score.IsNode ? "" : $" – {ChannelLabels.Display(score.To)}");
        return $"<title>{Html.Escape(name)}: {score.Score:G3} (shuffled {score.Shuffled:G3})</title>";
    }
}
