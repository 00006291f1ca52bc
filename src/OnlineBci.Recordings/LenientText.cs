using System.Globalization;
using System.Text;
using System.Text.Unicode;

namespace OnlineBci.Recordings;

/// <summary>Reads the text in headers as programs really write it, whatever their format asks for.</summary>
internal static class LenientText
{
    private static readonly NumberFormatInfo Comma = new() { NumberDecimalSeparator = "," };

    /// <summary>The code page of Windows in western Europe and America: the likeliest one where text is not UTF-8.</summary>
    public static Encoding Western => field ??= CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    /// <summary>Units such as µV come in both UTF-8 and Latin-1.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes) => (Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1).GetString(bytes);

    /// <summary>A finite number, with a decimal point or comma; otherwise null.</summary>
    public static double? Number(ReadOnlySpan<char> text) => AnyNumber(text) is { } value && double.IsFinite(value) ? value : null;

    /// <summary>The same, with NaN and the infinities.</summary>
    public static double? AnyNumber(ReadOnlySpan<char> text) =>
        double.TryParse(text, NumberStyles.Float, text.Contains(',') ? Comma : NumberFormatInfo.InvariantInfo, out var value)
            ? value
            : null;
}
