namespace OnlineBci.Recordings.Text;

/// <summary>Reads the numbers of one file, which may use a decimal point or a decimal comma, but not both.</summary>
internal sealed class NumberReader(char separator)
{
    private const char MinusSign = '\u2212';
    private const string Remedy = "Save the file with one decimal mark and no thousands separators";

    private static readonly double[] PowersOfTen = [.. Enumerable.Range(0, 16).Select(power => Math.Pow(10, power))];

    private (char Mark, long Line, string Cell) _first;
    private bool _isCertain;
    private bool _sawInteger;

    /// <summary>
    /// After the last row: the fault if every mark in the file could as well group thousands. A mark that is usual
    /// with the file's separator gets the benefit of the doubt, and so does a point that every number has.
    /// </summary>
    public (long Line, string Finding)? Ambiguity =>
        !_isCertain && (separator == ';' ? _first.Mark == '.' && _sawInteger : _first.Mark == ',')
            ? (_first.Line, $"{Cell.Show(_first.Cell)} may have a decimal mark or a thousands separator, and no other number tells which. "
                + "Save the file with commas between cells, decimal points and no thousands separators")
            : null;

    /// <summary>Gives null and the value, which is NaN if missing; or else what is wrong with the cell, and the cure.</summary>
    public string? Read(ReadOnlySpan<char> cell, long line, out double value)
    {
        if (!TryPlain(cell, out value, out var mark) && !TryGeneral(cell, out value, out mark))
        {
            value = double.NaN;
            return Cell.IsMissing(cell) ? null
                : Cell.LooksNumeric(cell.ToString()) && !cell.ContainsAny("eE:") ? $"seems to have thousands separators. {Remedy}"
                : "is not a number. Correct it, or leave the cell empty if the value is missing";
        }

        if (mark < 0)
        {
            _sawInteger = true;
            return null;
        }

        _first = _first.Mark == 0 ? (cell[mark], line, cell.ToString()) : _first;

        // A thousands separator has three digits after it, and one to three before it that do not start with 0.
        _isCertain = _isCertain || cell.Length - mark != 4 || cell[..mark].TrimStart("+-") is not ({ Length: <= 3 } and [not '0', ..]);
        return cell[mark] == _first.Mark
            ? null
            : $"has another decimal mark than {Cell.Show(_first.Cell)} in line {_first.Line}, or one has a thousands separator. {Remedy}";
    }

    // Up to 15 digits and their power of ten are exact doubles, so one division rounds as the general parser does.
    private static bool TryPlain(ReadOnlySpan<char> cell, out double value, out int mark)
    {
        value = 0;
        mark = -1;
        var whole = 0L;
        var digits = 0;
        var negative = cell is ['-', ..];
        for (var i = negative ? 1 : 0; i < cell.Length; i++)
        {
            if (char.IsAsciiDigit(cell[i]) && ++digits < PowersOfTen.Length)
            {
                whole = (whole * 10) + (cell[i] - '0');
            }
            else if (cell[i] is '.' or ',' && mark < 0)
            {
                mark = i;
            }
            else
            {
                return false;
            }
        }

        value = (negative ? -whole : whole) / PowersOfTen[mark < 0 ? 0 : cell.Length - mark - 1];
        return digits > 0;
    }

    private static bool TryGeneral(ReadOnlySpan<char> cell, out double value, out int mark)
    {
        var number = LenientText.Number(cell.Contains(MinusSign) ? cell.ToString().Replace(MinusSign, '-') : cell);
        value = number ?? double.NaN;
        mark = cell.IndexOfAny('.', ',');
        return number is not null;
    }
}
