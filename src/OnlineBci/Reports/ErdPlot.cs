using OnlineBci.Core.Studies;

namespace OnlineBci.Reports;

/// <summary>A map of ERD/ERS over time and frequency.</summary>
internal static class ErdPlot
{
    private const int Height = 205;
    private const int Left = 54;
    private const int Right = Chart.SmallWidth - 8;
    private const int Top = 9;
    private const int Bottom = Height - 40;
    private const int HertzBetweenTicks = 10;
    private const int MostTimeTicks = 7;

    /// <summary>The same in every report, so that people and days can be compared.</summary>
    public static ColourScale Scale { get; } = new(15, "Power against rest (%): ERD dashed, ERS solid");

    public static string Draw(string caption, TimeFrequency axes, double[][] percent)
    {
        var (times, frequencies, _) = axes;
        double X(double seconds) => double.Lerp(Left, Right, (seconds - times[0]) / (times[^1] - times[0]));
        double Y(double hertz) => double.Lerp(Bottom, Top, (hertz - frequencies[0]) / (frequencies[^1] - frequencies[0]));
        double cell = (Right - Left) / (times.Length - 1.0), row = (Bottom - Top) / (frequencies.Length - 1.0);
        var secondsBetweenTicks = (int)Math.Ceiling((times[^1] - times[0]) / MostTimeTicks);
        var missing =
            from time in times.Index()
            where double.IsNaN(percent[0][time.Index])
            select $"M{Math.Max(X(time.Item) - cell, Left):0.#} {Top}H{Math.Min(X(time.Item) + cell, Right):0.#}V{Bottom}"
                + $"H{Math.Max(X(time.Item) - cell, Left):0.#}z";
        return Html.Figure(caption, Svg.Of(Chart.SmallWidth, Height, $"ERD/ERS: {caption}", "map",
        [
            $"<path fill=\"{ColourScale.Pale}\" d=\"M{Left} {Top}H{Right}V{Bottom}H{Left}z\"/>",
            Scale.Fill(percent, (frequency, time) => (Left + (time * cell), Bottom - (frequency * row))),
            $"<path class=\"missing\" d=\"{string.Concat(missing)}\"/>",
            Svg.Line($"M{Left} {Top}H{Right}V{Bottom}H{Left}z"),
            Svg.Line($"M{X(0):0.#} {Top}V{Bottom}", "cue"),
            .. times.Where(time => time % secondsBetweenTicks == 0)
                .Select(time => Svg.Line($"M{X(time):0.#} {Bottom}v4") + Svg.Text(X(time), Bottom + 17, $"{time:0;−0}")),
            .. frequencies.Where(hertz => hertz % HertzBetweenTicks == 0)
                .Select(hertz => Svg.Line($"M{Left} {Y(hertz):0.#}h-4") + Svg.Text(Left - 7, Y(hertz) + 4, $"{hertz}", "end")),
            Svg.Text((Left + Right) / 2, Height - 5, "Time after the cue (s)"),
            Svg.Upright(13, (Top + Bottom) / 2, "Frequency (Hz)"),
        ]));
    }
}
