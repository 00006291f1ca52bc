using System.Text.RegularExpressions;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace OnlineBci.Reports;

/// <summary>Okabe and Ito's colours, which stay apart under the common kinds of colour blindness.</summary>
internal static class Palette
{
    public const string Blue = "#0072b2";
    public const string Vermilion = "#d55e00";
    public const string Green = "#009e73";
    public const string Orange = "#e69f00";
    public const string Grey = "#56616d";
}

/// <summary>A line of a chart. Markers tell lines apart where colour cannot, as in print.</summary>
/// <param name="Name">Its entry in the legend; empty for none.</param>
/// <param name="Colour">From the <see cref="Palette"/>.</param>
/// <param name="Points">In the order of drawing.</param>
internal sealed record Curve(string Name, string Colour, IEnumerable<(double X, double Y)> Points)
{
    public MarkerType Marker { get; init; }

    public bool Dashed { get; init; }

    public bool Filled { get; init; }

    public bool Thin { get; init; }

    /// <summary>How far a shaded interval reaches to each side of each point.</summary>
    public IEnumerable<double>? Margins { get; init; }
}

/// <summary>A line chart as inline SVG, with its legend.</summary>
internal sealed partial record Chart(string Caption, string XTitle, string YTitle)
{
    /// <summary>The width of a drawing that stands three to a row.</summary>
    public const int SmallWidth = 290;

    public bool IsSmall { get; init; }

    /// <summary>The least distance between ticks on the X axis.</summary>
    public double XStep { get; init; }

    /// <summary>Whether the Y axis is logarithmic.</summary>
    public bool Logarithmic { get; init; }

    /// <summary>Where a linear Y axis starts.</summary>
    public double YFrom { get; init; }

    /// <summary>Where it ends; by default above the highest point.</summary>
    public double YTo { get; init; } = double.NaN;

    public string Draw(params Curve[] curves)
    {
        var (width, height) = IsSmall ? (SmallWidth, 205) : (500, 310);
        Axis x = new LinearAxis { Position = AxisPosition.Bottom, Title = XTitle, MinimumMajorStep = XStep };
        Axis y = Logarithmic ? new LogarithmicAxis() : new LinearAxis { Minimum = YFrom, AbsoluteMinimum = YFrom, Maximum = YTo };
        y.Position = AxisPosition.Left;
        y.Title = YTitle;
        y.MajorGridlineStyle = LineStyle.Solid;
        y.IntervalLength = IsSmall ? 24 : 40;
        y.MaximumPadding = 0.06;
        y.AxisTitleDistance = 20;
        x.IntervalLength = IsSmall ? 34 : 50;
        x.AxisTitleDistance = 8;
        var model = new PlotModel
        {
            DefaultFont = "sans-serif",
            DefaultFontSize = IsSmall ? 12 : 13,
            TextColor = OxyColor.Parse(Palette.Grey),
            PlotAreaBorderThickness = new(0),
            PlotMargins = new(IsSmall ? 54 : 72, 4, 8, 42),
            Axes = { Subdued(x), Subdued(y) },
        };
        foreach (var series in curves.SelectMany(Intervals).Concat(curves.Select(Series)))
        {
            model.Series.Add(series);
        }

        var svg = SvgExporter.ExportToString(model, width, height, isDocument: false);
        var drawing = Clipping().Replace(svg[(svg.IndexOf('>', svg.IndexOf("<svg", StringComparison.Ordinal)) + 1)..], "");
        drawing = Points().Replace(drawing, points => FineDigits().Replace(points.Value, ""));
        return Html.Figure(
            Caption,
            $"<div class=\"legend\">{string.Concat(curves.Where(curve => curve.Name != "").Select(LegendEntry))}</div>",
            $"<svg viewBox=\"0 0 {width} {height}\" role=\"img\" aria-label=\"{Html.Escape(Caption)}\">{drawing}");
    }

    private static Axis Subdued(Axis axis)
    {
        axis.AxislineStyle = LineStyle.Solid;
        axis.AxislineColor = OxyColors.DarkGray;
        axis.TicklineColor = OxyColors.DarkGray;
        axis.MinorTickSize = 0;
        axis.MajorGridlineColor = OxyColor.Parse("#e6eaee");
        return axis;
    }

    private static LineSeries Series(Curve curve)
    {
        var colour = OxyColor.Parse(curve.Colour);
        var series =
            curve.Filled ? new AreaSeries { Fill = OxyColor.FromAColor(60, colour), Color2 = OxyColors.Transparent } : new LineSeries();
        series.Color = colour;
        series.MarkerFill = colour;
        series.MarkerType = curve.Marker;
        series.MarkerSize = 3;
        series.LineStyle = curve.Dashed ? LineStyle.Dash : LineStyle.Solid;
        series.StrokeThickness = curve is { Thin: true } or { Dashed: true, Margins: null } ? 1.25 : 2;
        series.Points.AddRange(curve.Points.Select(point => new DataPoint(point.X, point.Y)));
        return series;
    }

    // One area for each stretch of known values.
    private static IEnumerable<LineSeries> Intervals(Curve curve)
    {
        var gaps = 0;
        var stretches = curve.Points.Zip(curve.Margins ?? [], (point, margin) => (point.X, point.Y, Margin: margin))
            .GroupBy(point => double.IsNaN(point.Y) ? -++gaps : gaps).Where(stretch => stretch.Key >= 0);
        foreach (var stretch in stretches)
        {
            var area = new AreaSeries { Fill = OxyColor.FromAColor(45, OxyColor.Parse(curve.Colour)), StrokeThickness = 0 };
            area.Points.AddRange(stretch.Select(point => new DataPoint(point.X, point.Y + point.Margin)));
            area.Points2.AddRange(stretch.Select(point => new DataPoint(point.X, point.Y - point.Margin)));
            yield return area;
        }
    }

    private static string LegendEntry(Curve curve)
    {
        var marker = curve.Marker switch
        {
            MarkerType.Circle => "<circle cx=\"13\" cy=\"5\" r=\"3.5\"/>",
            MarkerType.Square => "<path d=\"M10 2h6v6h-6z\"/>",
            MarkerType.Triangle => "<path d=\"M13 0l4.5 8h-9z\"/>",
            MarkerType.Diamond => "<path d=\"M13 0l5 5l-5 5l-5-5z\"/>",
            _ => "",
        };
        var line = $"<path d=\"M0 5h26\" stroke=\"{curve.Colour}\" stroke-width=\"2\"{(curve.Dashed ? " stroke-dasharray=\"5 2\"" : "")}/>";
        return $"<span><svg width=\"26\" height=\"10\" fill=\"{curve.Colour}\">{line}{marker}</svg>{Html.Escape(curve.Name)}</span>";
    }

    // Every chart numbers its clip paths from 1, and ids must be unique in a page. The axes span all data, so none is needed.
    [GeneratedRegex("""<clipPath.*?</clipPath>| clip-path="[^"]*"(?=[ >])""", RegexOptions.Singleline)]
    private static partial Regex Clipping();

    [GeneratedRegex(" points=\"[^\"]*")]
    private static partial Regex Points();

    // No screen shows less than a tenth of a unit.
    [GeneratedRegex(@"(?<=\.\d)\d+")]
    private static partial Regex FineDigits();
}
