using System.Text.RegularExpressions;
using OnlineBci.Core;
using static OnlineBci.Recordings.Text.Row;

namespace OnlineBci.Recordings.Text;

/// <summary>How a table is written, as its first lines show.</summary>
/// <param name="Separator">What stands between cells.</param>
/// <param name="Header">The columns' names, which are empty where the file has none.</param>
/// <param name="FirstLine">The number of the line where the data start.</param>
/// <param name="Preamble">The text above the data.</param>
/// <param name="Sample">The first rows of data.</param>
internal sealed partial record TableShape(char Separator, string[] Header, long FirstLine, string Preamble, string[][] Sample)
{
    private const int SampleLines = 1000;
    private const int SampleCharacters = 1 << 19;
    private const int LateLines = 50;

    // A file in which control characters are any denser is binary.
    private const int CharactersPerControl = 50;
    private const string Separators = "\t;|, ";

    public static bool IsComment(ReadOnlySpan<char> line) =>
        line.TrimStart(" \"") is ['%' or '#', ..] text && !SheetError().IsMatch(text);

    /// <summary>The shape of a table whose header has the column <paramref name="name"/>; null if there is none.</summary>
    public static TableShape? WithColumn(TextLines text, string name)
    {
        var lines = Head(text);
        return (from line in lines
                where line.Text.Contains(name, StringComparison.OrdinalIgnoreCase)
                from separator in Candidates(lines)
                let cells = Trimmed(Cells(line.Text, separator))
                where cells.Contains(name, StringComparer.OrdinalIgnoreCase)
                orderby separator == ' ' || cells.Length == 1
                select new TableShape(separator, cells, line.Number + 1, "", [])).FirstOrDefault();
    }

    /// <summary>The shape of a table of numbers; null if the file is something else.</summary>
    public static TableShape? OfNumbers(TextLines text)
    {
        var all = Head(text);
        var lines = all.FindAll(line => !IsComment(line.Text) && !Declaration().IsMatch(line.Text));
        var controls = all.Sum(line => line.Text.Count(c => c is < '\t' or (> '\r' and < ' ')));
        if (lines.Count == 0 || controls > all.Sum(line => line.Text.Length) / CharactersPerControl)
        {
            return null;
        }

        // Titles stand at the top, so the later lines show what data look like.
        var late = lines[Math.Max(lines.Count / 2, lines.Count - LateLines)..];
        var separator = Candidates(all).MaxBy(candidate => Score(late, candidate));
        var rows = lines.ConvertAll(line => Cells(line.Text, separator));
        var typical = rows[^late.Count..];
        var width = Math.Min(typical.Max(row => Trimmed(row).Length), typical.Select(row => row.Length).Order().ElementAt(late.Count / 2));
        var numeric = Enumerable.Range(0, width)
            .Where(c => typical.Count(row => Cell.LooksNumeric(At(row, c))) is > 0 and var count
                && count >= typical.Count(row => Cell.IsText(At(row, c))))
            .ToArray();
        var first = numeric.Length == 0 ? -1 : HeaderRows.FirstData(rows, numeric);
        if (first < 0 || (separator == ' ' && 2 * numeric.Length < width)
            || 2 * typical.Count(row => row.Any(Cell.LooksNumeric)) < late.Count)
        {
            return null;
        }

        var above = all.FindAll(line => line.Number < lines[first].Number);
        var header = HeaderRows.Names(rows[..first], [.. above.Select(line => line.Text)], separator, width);
        if (HeaderRows.FindStray(rows[..first], width) is { } stray)
        {
            throw new InputException($"'{text.Path}', line {lines[stray].Number}: {Cell.Show(lines[stray].Text)} stands between the "
                + "columns' names and their values, and is no row of units that we know. Remove it, or write units such as s and uV.");
        }

        if (header is null && separator == ',' && lines[first..].TrueForAll(line => OneDecimalComma().IsMatch(line.Text)))
        {
            throw new InputException($"'{text.Path}', line {lines[first].Number}: {Cell.Show(lines[first].Text)} may be two numbers, "
                + "or one with a decimal comma. Add a header that names both columns, or the first line 'sep=;' for one column.");
        }

        header = [.. header ?? [], .. Enumerable.Repeat("", header is null ? width : 0)];
        return new(separator, header, lines[first].Number, string.Join('\n', above.Select(line => line.Text)), [.. rows[first..]]);
    }

    /// <summary>The first cells of a column, without the missing ones.</summary>
    public string[] Column(int column) => [.. Sample.Select(row => At(row, column)).Where(cell => !Cell.IsMissing(cell))];

    private static List<(long Number, string Text)> Head(TextLines text)
    {
        var lines = new List<(long, string)>();
        for (var size = 0; size < SampleCharacters && lines.Count < SampleLines && text.MoveNext(); size += text.Current.Length + 1)
        {
            if (!text.Current.Span.Trim(Separators + '"').IsWhiteSpace())
            {
                lines.Add((text.Number, text.Current.ToString()));
            }
        }

        return lines;
    }

    private static string Candidates(List<(long Number, string Text)> lines) =>
        lines.Count > 0 && Declaration().Match(lines[0].Text) is { Success: true } declared ? declared.Groups[1].Value : Separators;

    // The right separator yields the most numbers, and then the fewest cells of text.
    private static (int Numbers, int MinusTexts) Score(List<(long Number, string Text)> lines, char separator)
    {
        var cells = lines.Select(line => Cells(line.Text, separator)).Where(row => row.Any(Cell.LooksNumeric))
            .SelectMany(row => row).ToList();
        return (cells.Count(Cell.LooksNumeric), -cells.Count(Cell.IsText));
    }

    [GeneratedRegex("^\"?sep=(.)", RegexOptions.IgnoreCase)]
    private static partial Regex Declaration();

    [GeneratedRegex("^#(N/A|[A-Z/0]+[!?])")]
    private static partial Regex SheetError();

    [GeneratedRegex("^-?[0-9]+(,[0-9]+)?$")]
    private static partial Regex OneDecimalComma();
}
