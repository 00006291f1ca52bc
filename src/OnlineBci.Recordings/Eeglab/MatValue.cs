using System.Globalization;

namespace OnlineBci.Recordings.Eeglab;

/// <summary>One number or one line of text. The default is MATLAB's empty array.</summary>
internal readonly struct MatValue
{
    private readonly string? _text;
    private readonly double? _number;

    public MatValue(double number) => _number = number;

    public MatValue(string text) => _text = text.Trim('\0', ' ');

    public string Text => _text ?? Number?.ToString(CultureInfo.InvariantCulture) ?? "";

    /// <summary>The finite number that it is or spells.</summary>
    public double? Number => _text is not null ? LenientText.Number(_text) : _number is { } value && double.IsFinite(value) ? value : null;

    public int StoredCharacters => _text?.Length ?? 0;

    /// <summary>The lines of a character array, which MATLAB stores column after column.</summary>
    public static IEnumerable<MatValue> Lines(string characters, long rows) => rows <= 1 || characters.Length % rows != 0
        ? [new(characters)]
        : Enumerable.Range(0, (int)Math.Min(rows, characters.Length)).Select(row => new MatValue(string.Concat(
            Enumerable.Range(0, (int)(characters.Length / rows)).Select(column => characters[(int)(column * rows) + row]))));
}
