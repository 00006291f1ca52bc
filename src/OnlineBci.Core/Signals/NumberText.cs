using System.Globalization;

namespace OnlineBci.Core.Signals;

/// <summary>Reads the numbers in cues and settings, which have a decimal point in every culture.</summary>
internal static class NumberText
{
    /// <summary>Null if the text is no number.</summary>
    public static double? Parse(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : null;
}
