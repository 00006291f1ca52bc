namespace OnlineBci.Settings;

/// <summary>Guesses what a misspelt name was meant to be.</summary>
internal static class Spelling
{
    /// <summary>The closest of the known names, in any letter case, or null if none is close.</summary>
    public static string? Nearest(string typed, IEnumerable<string> known) => known
        .Select(name => (Name: name, Distance: Distance(name.ToUpperInvariant(), typed.ToUpperInvariant())))
        .Where(match => match.Distance <= Math.Max(2, match.Name.TrimStart('-').Length / 2))
        .OrderBy(match => match.Distance)
        .Select(match => match.Name)
        .FirstOrDefault();

    // Levenshtein's distance, one row of the table at a time.
    private static int Distance(string a, string b)
    {
        int[] row = [.. Enumerable.Range(0, b.Length + 1)];
        foreach (var letter in a)
        {
            var diagonal = row[0]++;
            for (var j = 1; j <= b.Length; j++)
            {
                var cost = Math.Min(Math.Min(row[j], row[j - 1]) + 1, diagonal + (letter == b[j - 1] ? 0 : 1));
                diagonal = row[j];
                row[j] = cost;
            }
        }

        return row[^1];
    }
}
