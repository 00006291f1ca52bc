namespace OnlineBci.Api;

/// <summary>JSON has no NaN and no infinity.</summary>
internal static class JsonNumbers
{
    /// <summary>The number, or null where JSON could not hold it.</summary>
    public static double? Finite(double value) => double.IsFinite(value) ? value : null;
}
