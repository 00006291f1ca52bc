using System.Globalization;
using System.Text.RegularExpressions;

namespace OnlineBci.Recordings.Text;

/// <summary>Tells what a single cell holds.</summary>
internal static partial class Cell
{
    // No date is longer, and a message shows no more.
    private const int MaxLength = 40;

    public static bool IsMissing(ReadOnlySpan<char> cell) => cell.IsEmpty || Missing().IsMatch(cell);

    /// <summary>Whether it is a number or a time in any spelling, even one that will be refused.</summary>
    public static bool LooksNumeric(string cell) => Numeric().IsMatch(cell) || LooksLikeTime(cell);

    public static bool LooksLikeTime(string cell) => Time().IsMatch(cell);

    public static bool IsText(string cell) => !IsMissing(cell) && !LooksNumeric(cell);

    /// <summary>The seconds in an ISO date or a time of day.</summary>
    public static double? Seconds(ReadOnlySpan<char> cell)
    {
        if (cell.Length > MaxLength || !cell.Contains(':'))
        {
            return null;
        }

        Span<char> text = stackalloc char[cell.Length];
        cell.Replace(text, ',', '.');
        return text is [_, _, _, _, '-' or '/', ..]
            ? DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var date)
                ? (date - DateTimeOffset.UnixEpoch).TotalSeconds
                : null
            : text.Count(':') == 2 && text.IndexOf(':') <= 2 && TimeOnly.TryParse(text, CultureInfo.InvariantCulture, out var time)
                ? time.ToTimeSpan().TotalSeconds
                : null;
    }

    /// <summary>A cue's label. Programs that write every cell as a float give <c>1.000</c> for the cue <c>1</c>.</summary>
    public static string Label(ReadOnlySpan<char> cell) =>
        Float().IsMatch(cell) && LenientText.Number(cell) is { } value
            ? (value + 0.0).ToString(CultureInfo.InvariantCulture) // The sum turns -0 into 0.
            : cell.ToString();

    /// <summary>A cell as a message may show it.</summary>
    public static string Show(ReadOnlySpan<char> cell) =>
        $"'{string.Concat(cell[..Math.Min(cell.Length, MaxLength)].ToArray().Select(c => char.IsControl(c) ? '?' : c))}"
        + (cell.Length > MaxLength ? "…'" : "'");

    [GeneratedRegex("^([-+]?nan|#?n/a|na|null)$", RegexOptions.IgnoreCase)]
    private static partial Regex Missing();

    [GeneratedRegex(@"^[-+\u2212]?[.,]?[0-9](?>[.,' \u00a0\u202f]?[0-9])*\.?([eE][-+]?[0-9]+)?$")]
    private static partial Regex Numeric();

    [GeneratedRegex(@"^([0-9]{1,4}[-/.][0-9]{1,2}[-/.][0-9]{1,4}[T ])?"
        + "[0-9]{1,2}:[0-9]{2}(:[0-9]{2})?([.,][0-9]+)? ?(Z|[AP]M|[-+][0-9:]+)?$")]
    private static partial Regex Time();

    [GeneratedRegex("^-?[0-9]{1,15}[.,][0-9]+([eE][-+]?[0-9]{1,2})?$")]
    private static partial Regex Float();
}
