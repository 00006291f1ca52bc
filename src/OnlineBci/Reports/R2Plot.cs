using OnlineBci.Core.Studies;

namespace OnlineBci.Reports;

/// <summary>Signed r² as a table of cells: a row for each channel, and a column for each frequency.</summary>
internal static class R2Plot
{
    /// <summary>Of a denser cap, only the channels with the largest r² are drawn.</summary>
    public const int MostChannels = 80;

    private const int Width = 500;
    private const int Left = 66;
    private const int Top = 4;
    private const int CellWidth = 11;
    private const int HertzBetweenTicks = 5;
    private const int LongestLabel = 8;

    public static string Draw(StateSpectra spectra, IReadOnlyList<string> channels)
    {
        var rows = spectra.Bins.OrderByDescending(row => row.Max(bin => Math.Abs(bin.SignedR2))).Take(MostChannels)
            .OrderBy(row => row[0].Channel).ToArray();
        var scale = ColourScale.Holding(
            rows.SelectMany(row => row).Select(bin => bin.SignedR2), "Signed r² (negative: less power in imagery)");
        var cellHeight = Math.Clamp(360 / rows.Length, 11, 24);
        int right = Left + (rows[0].Length * CellWidth), bottom = Top + (rows.Length * cellHeight);
        var cells = rows.SelectMany((row, y) => row.Select((bin, x) => (
            X: Left + (x * CellWidth), Y: Top + (y * cellHeight), Level: scale.LevelOf(bin.SignedR2), bin.SignedR2,
            IsSignificant: Math.Abs(bin.SignedR2) >= spectra.SignificantR2))).ToArray();
        var fills = cells.Where(cell => cell.Level != 0).GroupBy(cell => cell.Level).Select(level =>
            $"<path fill=\"{ColourScale.Colour(level.Key)}\" d=\""
            + $"{string.Concat(level.Select(cell => $"M{cell.X} {cell.Y}h{CellWidth}v{cellHeight}h-{CellWidth}z"))}\"/>");
        var signs = cells.Where(cell => cell.Level != 0 || cell.IsSignificant)
            .GroupBy(
                cell => $"sign{(cell.IsSignificant ? " significant" : "")}{(Math.Abs(cell.Level) > 3 ? " light" : "")}",
                cell => $"M{cell.X + 3} {cell.Y + (cellHeight / 2.0)}h5{(cell.SignedR2 > 0 ? "m-2.5-2.5v5" : "")}")
            .Select(kind => Svg.Line(string.Concat(kind), kind.Key));
        var ticks =
            from bin in rows[0].Index()
            where bin.Item.Hertz % HertzBetweenTicks == 0
            let x = Left + ((bin.Index + 0.5) * CellWidth)
            select Svg.Line($"M{x} {bottom}v4") + Svg.Text(x, bottom + 17, $"{bin.Item.Hertz}");
        const string Caption = "Signed r² by channel and frequency";
        return Html.Figure(
            Caption,
            Svg.Of(Width, bottom + 42, Caption, "cells",
            [
                $"<path fill=\"{ColourScale.Pale}\" d=\"M{Left} {Top}H{right}V{bottom}H{Left}z\"/>",
                $"<g shape-rendering=\"crispEdges\">{string.Concat(fills)}</g>",
                Svg.Line(string.Concat(rows.Select((_, y) => $"M{Left} {Top + (y * cellHeight)}H{right}")), "guide"),
                .. signs,
                .. ticks,
                .. rows.Select((row, y) => Svg.Text(
                    Left - 4, Top + ((y + 0.5) * cellHeight) + 3.5, Svg.Short(channels[row[0].Channel], LongestLabel), "end small")),
                Svg.Line($"M{Left} {Top}H{right}V{bottom}H{Left}z"),
                Svg.Text((Left + right) / 2, bottom + 35, "Frequency (Hz)"),
                Svg.Upright(10, (Top + bottom) / 2, "Channel"),
            ]),
            scale.Bar(Chart.SmallWidth));
    }
}
