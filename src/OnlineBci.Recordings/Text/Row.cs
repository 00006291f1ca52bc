namespace OnlineBci.Recordings.Text;

/// <summary>Splits lines into trimmed, unquoted cells without allocating.</summary>
/// <param name="separator">A space stands for any run of blanks.</param>
internal sealed class Row(char separator)
{
    public const int MaxColumns = 4096;

    private readonly List<Range> _cells = [];
    private Memory<char> _line;

    /// <summary>The number of cells; one more than <see cref="MaxColumns"/> at most.</summary>
    public int Count => _cells.Count;

    /// <summary>The number of cells up to the last that is not empty.</summary>
    public int Filled { get; private set; }

    public bool HasOpenQuote { get; private set; }

    /// <summary>A cell, which is empty past the row's end.</summary>
    public ReadOnlySpan<char> this[int column] => (uint)column < Count ? _line.Span[_cells[column]].Trim() : [];

    public static string[] Cells(string line, char separator)
    {
        var row = new Row(separator);
        row.Split(line.ToCharArray());
        return [.. Enumerable.Range(0, row.Count).Select(column => row[column].ToString())];
    }

    /// <summary>A cell, which is empty past the row's end.</summary>
    public static string At(string[] row, int column) => column < row.Length ? row[column] : "";

    /// <summary>The cells up to the last that is not empty.</summary>
    public static string[] Trimmed(string[] row) => row[..(Array.FindLastIndex(row, cell => cell.Length > 0) + 1)];

    /// <summary>Takes a line, and overwrites its quoted parts.</summary>
    public void Split(Memory<char> line)
    {
        _cells.Clear();
        _line = separator == ' ' ? line.TrimEnd() : line;
        HasOpenQuote = false;
        var text = _line.Span;
        for (var at = 0; at <= text.Length && Count <= MaxColumns; at++)
        {
            while (at < text.Length && text[at] == ' ')
            {
                at++;
            }

            var start = at;
            var end = at < text.Length && text[at] == '"' ? Unquote(text, ref at) : at;
            for (; at < text.Length && text[at] != separator; at++)
            {
                text[end++] = text[at];
            }

            _cells.Add(start..end);
        }

        Filled = Count;
        while (Filled > 0 && this[Filled - 1].IsEmpty)
        {
            Filled--;
        }
    }

    // Moves the quoted text onto its opening quote, and gives its new end.
    private int Unquote(Span<char> text, ref int at)
    {
        var end = at++;
        while (at < text.Length)
        {
            if (text[at] == '"' && (++at == text.Length || text[at] != '"'))
            {
                return end;
            }

            text[end++] = text[at++];
        }

        HasOpenQuote = true;
        return end;
    }
}
