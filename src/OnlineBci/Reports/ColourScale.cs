using OxyPlot;

namespace OnlineBci.Reports;

/// <summary>
/// A diverging scale in equal steps: blue below zero, red above, and darker further out. So that colour is not the only sign,
/// contours below zero are dashed.
/// </summary>
/// <param name="Step">The width of a colour. Values within one step of zero stay pale.</param>
/// <param name="Title">The quantity, with its unit.</param>
internal sealed record ColourScale(double Step, string Title)
{
    /// <summary>The colours on each side of zero.</summary>
    public const int Levels = 5;

    public const string Pale = "#f7f7f7";

    private static readonly double[] RoundSteps = [1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10];

    /// <summary>The scale with the smallest round step that holds all the values.</summary>
    public static ColourScale Holding(IEnumerable<double> values, string title)
    {
        var least = Math.Max(values.Max(Math.Abs) / (Levels + 1), 1e-6);
        var decade = Math.Pow(10, Math.Floor(Math.Log10(least)));
        return new(decade * RoundSteps.FirstOrDefault(step => step * decade >= least, RoundSteps[^1]), title);
    }

    public static string Colour(int level)
    {
        var (middle, end) = level < 0 ? ("#5aa5d2", "#0b4a85") : ("#f08a5d", "#9c1c14");
        var depth = 2.0 * Math.Abs(level) / Levels;
        var colour = depth <= 1
            ? OxyColor.Interpolate(OxyColor.Parse(Pale), OxyColor.Parse(middle), depth)
            : OxyColor.Interpolate(OxyColor.Parse(middle), OxyColor.Parse(end), depth - 1);
        return $"#{colour.R:x2}{colour.G:x2}{colour.B:x2}";
    }

    /// <summary>From −<see cref="Levels"/> to <see cref="Levels"/>.</summary>
    public int LevelOf(double value) => (int)Math.Clamp(value / Step, -Levels, Levels);

    /// <summary>Filled contours of a grid. <paramref name="place"/> leads from a row and a column to a point of the drawing.</summary>
    public string Fill(double[][] values, Func<double, double, (double X, double Y)> place) => string.Concat(
        from sign in (int[])[-1, 1]
        let signed = Array.ConvertAll(values, row => Array.ConvertAll(row, value => sign * value))
        from level in Enumerable.Range(1, Levels)
        let path = string.Concat(Contours.Above(signed, level * Step).Select(one => Contours.Path(one.Select(p => place(p.Row, p.Column)))))
        where path != ""
        select $"<path class=\"{ContourClass(sign)}\" fill=\"{Colour(sign * level)}\" d=\"{path}\"/>");

    /// <summary>The colour bar, in a drawing of its own. Its pointed ends stand for everything further out.</summary>
    public string Bar(int width)
    {
        const int Height = 12;
        var unit = (width - 8.0) / (2 * (Levels + 1));
        string X(double level) => $"{(width / 2.0) + (level * unit):0.#}";
        var colours =
            from sign in (int[])[-1, 1]
            from level in Enumerable.Range(1, Levels)
            let inner = X(sign * level)
            let outer = X(sign * (level + 1))
            let end = level < Levels ? $"H{outer}v{Height}H{inner}" : $"L{outer} {1 + (Height / 2)}L{inner} {1 + Height}"
            select $"<path class=\"{ContourClass(sign)}\" fill=\"{Colour(sign * level)}\" d=\"M{inner} 1{end}z\"/>";
        var ticks = ((int[])[-4, -2, 0, 2, 4]).Select(level => Svg.Text((width / 2.0) + (level * unit), 27, Svg.Signed(level * Step)));
        return Svg.Of(
            width, 46, $"Colour bar: {Title}", "bar",
            [$"<path fill=\"{Pale}\" d=\"M{X(-1)} 1H{X(1)}v{Height}H{X(-1)}z\"/>", .. colours, .. ticks, Svg.Text(width / 2.0, 42, Title)]);
    }

    private static string ContourClass(int sign) => sign < 0 ? "contour below" : "contour";
}
