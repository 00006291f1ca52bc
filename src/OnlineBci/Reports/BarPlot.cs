namespace OnlineBci.Reports;

/// <summary>Named values as bars from zero, each with its number.</summary>
internal static class BarPlot
{
    private const int RowHeight = 22;
    private const int LongestName = 26;

    // Of an average letter, and of a number with its unit.
    private const double LetterWidth = 6.6;
    private const int NumberWidth = 44;

    public static string Draw(string labelText, int width, string axisText, (string Name, double Value)[] bars, Func<double, string> format)
    {
        var names = Array.ConvertAll(bars, bar => Svg.Short(bar.Name, Math.Min(LongestName, (int)(width / 3 / LetterWidth))));
        var left = (names.Max(name => name.Length) * LetterWidth) + 12;
        double low = Math.Min(0, bars.Min(bar => bar.Value)), high = Math.Max(bars.Max(bar => bar.Value), low + 1e-9);
        double X(double value) => double.Lerp(left, width - NumberWidth, (value - low) / (Math.Max(high, 0) - low));
        var bottom = bars.Length * RowHeight;
        var rows = bars.Select((bar, i) =>
            Svg.Text(left - 6, (i * RowHeight) + 15, names[i], "end")
            + $"<path fill=\"{Palette.Blue}\" d=\"M{X(0):0.#} {(i * RowHeight) + 4}H{X(bar.Value):0.#}v14H{X(0):0.#}z\"/>"
            + Svg.Text(X(Math.Max(bar.Value, 0)) + 4, (i * RowHeight) + 15, format(bar.Value), "start"));
        var axes = Svg.Line($"M{X(0):0.#} 0V{bottom}M{left:0.#} {bottom}H{width}");
        return Svg.Of(width, bottom + 22, labelText, "bars", [.. rows, axes, Svg.Text((left + width) / 2, bottom + 16, axisText)]);
    }
}
