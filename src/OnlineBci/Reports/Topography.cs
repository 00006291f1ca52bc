using MathNet.Numerics.LinearAlgebra;
using OnlineBci.Core.Signals;

namespace OnlineBci.Reports;

/// <summary>Maps of a value for each channel, interpolated over a head seen from above with the nose up.</summary>
internal sealed class Topography
{
    public const int Width = 220;

    // Between fewer electrodes, a map would be mostly guesswork.
    private const int LeastElectrodes = 6;

    // In head radii: how far a map reaches past the outermost electrodes, and the multiquadric's width.
    private const double Reach = 0.22;
    private const double Softness = 0.15;

    private const int Nodes = 37;
    private const double Extent = 1.02;
    private const double Radius = 94;

    private readonly (int Channel, string Label, double X, double Y)[] _electrodes;
    private readonly Matrix<double> _solver;

    private Topography((int Channel, string Label, double X, double Y)[] electrodes)
    {
        _electrodes = electrodes;

        // The last row and column add a constant, and keep the weights' sum at zero.
        var n = electrodes.Length;
        double Entry(int i, int j) => i < n ? Basis(j, electrodes[i].X, electrodes[i].Y) : j < n ? 1 : 0;
        _solver = CreateMatrix.Dense(n + 1, n + 1, Entry).Inverse();
    }

    /// <summary>Null if too few of the channels have a 10-10 label.</summary>
    public static Topography? Of(IReadOnlyList<string> channels)
    {
        var placed = channels.Select((label, i) => (Channel: i, Label: label, Place: ScalpPosition.Of(label)?.Projected))
            .Where(one => one.Place is not null).Select(one => (one.Channel, one.Label, one.Place!.Value.X, one.Place.Value.Y))
            .DistinctBy(one => (Math.Round(one.X, 3), Math.Round(one.Y, 3))).ToArray();
        return placed.Length < LeastElectrodes ? null : new(placed);
    }

    /// <summary>The smooth surface through the electrodes' values, over head radii to the right and to the nose.</summary>
    public Func<double, double, double> Interpolate(IReadOnlyList<double> values)
    {
        var weights = (_solver * CreateVector.Dense<double>([.. _electrodes.Select(one => values[one.Channel]), 0])).ToArray();
        return (x, y) =>
        {
            var sum = 0.0;
            for (var i = 0; i < weights.Length; i++)
            {
                sum += weights[i] * Basis(i, x, y);
            }

            return sum;
        };
    }

    /// <summary>The map, with a dot for each electrode and the name of the one furthest from zero.</summary>
    public string Draw(string labelText, IReadOnlyList<double> values, ColourScale scale)
    {
        static double Coordinate(double node) => Extent * ((2 * node / (Nodes - 1)) - 1);
        var surface = Interpolate(values);
        var nodes = Enumerable.Range(0, Nodes);
        double[][] grid = [.. nodes.Select(row => nodes.Select(column => surface(Coordinate(column), Coordinate(row))).ToArray())];
        var peak = _electrodes.MaxBy(one => Math.Abs(values[one.Channel]));
        var (peakX, peakY) = Place(peak.X, peak.Y);
        var dots = _electrodes.Select(one => Place(one.X, one.Y)).Select(dot => $"M{dot.X:0.#} {dot.Y:0.#}h0");
        return Svg.Of(
            Width, Width, $"Scalp map: {labelText}, strongest at {peak.Label}", "head",
            $"<rect width=\"{Width}\" height=\"{Width}\" fill=\"{ColourScale.Pale}\"/>",
            scale.Fill(grid, (row, column) => Place(Coordinate(column), Coordinate(row))),
            BlankOutside(Contours.Path(Covered())),
            BlankOutside($"M{(Width / 2) - Radius} {Width / 2}a1 1 0 0 0 {2 * Radius} 0a1 1 0 0 0 {-2 * Radius} 0z"),
            $"<g transform=\"translate({Width / 2} {Width / 2})\">{ScalpMap.Head(Radius)}</g>",
            $"<path class=\"dots\" d=\"{string.Concat(dots)}\"/><circle class=\"peak\" cx=\"{peakX:0.#}\" cy=\"{peakY:0.#}\" r=\"3\"/>",
            Svg.Text(peakX, peakY - 6, peak.Label, "halo"),
            Svg.Text(12, Width - 20, "L"),
            Svg.Text(Width - 12, Width - 20, "R"));
    }

    // A clip path would need an id that is unique in the page.
    private static string BlankOutside(string path) =>
        $"<path fill=\"#fff\" fill-rule=\"evenodd\" d=\"M-9 -9H{Width + 9}V{Width + 9}H-9z{path}\"/>";

    private static (double X, double Y) Place(double x, double y) => ((Width / 2) + (Radius * x), (Width / 2) - (Radius * y));

    private double Basis(int i, double x, double y)
    {
        if (i == _electrodes.Length)
        {
            return 1;
        }

        double across = x - _electrodes[i].X, along = y - _electrodes[i].Y;
        return Math.Sqrt((across * across) + (along * along) + (Softness * Softness));
    }

    // The electrodes' convex hull, widened. Nothing is drawn far from where anything was measured.
    private IEnumerable<(double X, double Y)> Covered() =>
        from degrees in Enumerable.Sequence(0, 355, 5)
        let direction = double.SinCosPi(degrees / 180.0)
        let outermost = _electrodes.MaxBy(one => (one.X * direction.CosPi) + (one.Y * direction.SinPi))
        select Place(outermost.X + (Reach * direction.CosPi), outermost.Y + (Reach * direction.SinPi));
}
