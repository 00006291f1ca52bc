namespace OnlineBci.Reports;

/// <summary>The parts of a drawing. Their fonts and lines are set in report.css.</summary>
internal static class Svg
{
    public static string Of(double width, double height, string labelText, string kind, params IEnumerable<string> svg) =>
        $"<svg class=\"plot {kind}\" viewBox=\"0 0 {width:0.#} {height:0.#}\" role=\"img\" aria-label=\"{Html.Escape(labelText)}\">"
        + $"{string.Concat(svg)}</svg>";

    /// <summary>Centred on <paramref name="x"/>, unless <paramref name="kind"/> is <c>start</c> or <c>end</c>.</summary>
    public static string Text(double x, double y, string text, string kind = "") =>
        $"<text x=\"{x:0.#}\" y=\"{y:0.#}\"{(kind == "" ? "" : $" class=\"{kind}\"")}>{Html.Escape(text)}</text>";

    /// <summary>Text that reads upwards.</summary>
    public static string Upright(double x, double y, string text) =>
        $"<text transform=\"translate({x:0.#} {y:0.#})rotate(-90)\">{Html.Escape(text)}</text>";

    public static string Line(string path, string kind = "axis") => $"<path class=\"{kind}\" d=\"{path}\"/>";

    /// <summary>With its sign, and no more digits than a round number has.</summary>
    public static string Signed(double value) => $"{value:+0.######;−0.######;0}";

    /// <summary>A label that fits beside a drawing. Its end stays, since that is where a channel has its number.</summary>
    public static string Short(string label, int most) =>
        label.Length <= most ? label : $"{label[..((most - 1) / 2)]}…{label[^(most / 2)..]}";
}
