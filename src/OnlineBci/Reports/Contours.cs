using System.Globalization;
using System.Text;
using Node = (int Row, int Column);

namespace OnlineBci.Reports;

/// <summary>Outlines on a grid of values, by marching squares.</summary>
internal static class Contours
{
    /// <summary>The closed outlines of where the values exceed a level, in the grid's units. They may run along its border.</summary>
    public static IEnumerable<(double Row, double Column)[]> Above(double[][] values, double level)
    {
        double At(Node node) => node.Row >= 0 && node.Row < values.Length && node.Column >= 0 && node.Column < values[0].Length
            ? values[node.Row][node.Column]
            : double.NaN;

        // Round each square, an outline leads from the side that enters the area to the next side that leaves it.
        var next = new Dictionary<(Node In, Node Out), (Node In, Node Out)>();
        for (var row = -1; row < values.Length; row++)
        {
            for (var column = -1; column < values[0].Length; column++)
            {
                Node Corner(int i) => (row + (i / 2 % 2), column + ((i + 1) / 2 % 2));
                for (var side = 0; side < 4; side++)
                {
                    if (!(At(Corner(side)) > level) && At(Corner(side + 1)) > level)
                    {
                        var last = side + 1;
                        while (At(Corner(last + 1)) > level)
                        {
                            last++;
                        }

                        next[(Corner(side + 1), Corner(side))] = (Corner(last), Corner(last + 1));
                    }
                }
            }
        }

        foreach (var start in next.Keys.ToArray().Where(next.ContainsKey))
        {
            var outline = new List<(double, double)>();
            for (var side = start; next.Remove(side, out var following); side = following)
            {
                var share = double.IsNaN(At(side.Out)) ? 0 : (At(side.In) - level) / (At(side.In) - At(side.Out));
                outline.Add((double.Lerp(side.In.Row, side.Out.Row, share), double.Lerp(side.In.Column, side.Out.Column, share)));
            }

            yield return [.. outline];
        }
    }

    /// <summary>A closed SVG path. Relative steps of half a unit keep it short.</summary>
    public static string Path(IEnumerable<(double X, double Y)> points)
    {
        var path = new StringBuilder();
        (double X, double Y)? last = null;
        foreach (var point in points.Select(point => (X: Math.Round(2 * point.X) / 2, Y: Math.Round(2 * point.Y) / 2)))
        {
            if (last is not { } from)
            {
                path.Append(CultureInfo.InvariantCulture, $"M{point.X} {point.Y}l0 0");
            }
            else if (point != from)
            {
                path.Append(CultureInfo.InvariantCulture, $" {point.X - from.X} {point.Y - from.Y}");
            }

            last = point;
        }

        return path.Replace(" -", "-").Append('z').ToString();
    }
}
