namespace OnlineBci.Reports;

/// <summary>Puts labels beside their points, so that none covers another.</summary>
internal static class LabelLayout
{
    // A generous box for a font of 11 units.
    public const double LetterWidth = 7.5;
    public const double Height = 12;

    // Clear of a disc on the point.
    private const double Gap = 11;
    private const int Longest = 12;

    /// <summary>
    /// The middle of each label's baseline, within a square around the origin. Earlier labels choose first: above, below, right or left.
    /// One that finds no room is left out.
    /// </summary>
    public static List<(string Text, double X, double Y)> Place(IEnumerable<(string Text, double X, double Y)> points, double halfWidth)
    {
        static double Half(string text) => text.Length * LetterWidth / 2;
        var placed = new List<(string Text, double X, double Y)>();
        foreach (var (label, x, y) in points)
        {
            var text = Svg.Short(label, Longest);
            var half = Half(text);
            (double X, double Y)[] spots =
                [(x, y - Gap - 2), (x, y + Gap + Height - 2), (x + Gap + half, y + (Height / 3)), (x - Gap - half, y + (Height / 3))];
            var free = spots.Select(spot => (Text: text, X: Math.Clamp(spot.X, half - halfWidth, halfWidth - half), spot.Y))
                .Where(spot => placed.All(other =>
                    Math.Abs(other.X - spot.X) >= half + Half(other.Text) || Math.Abs(other.Y - spot.Y) >= Height));
            placed.AddRange([.. free.Take(1)]);
        }

        return placed;
    }
}
