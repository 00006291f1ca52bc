using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Paradigms;

/// <summary>Where a trial lies, in seconds after its cue.</summary>
/// <param name="Start">Its start; negative if it begins before the cue.</param>
/// <param name="End">Its end.</param>
public sealed record TrialInterval(double Start, double End)
{
    /// <summary>What to write instead of a text that <see cref="Parse"/> refuses.</summary>
    public const string Advice = "give START,END in seconds after the cue, with END after START and a point for decimals, such as 0.5,4.";

    private const double MaxSeconds = 3600;

    internal bool IsValid => Start >= -MaxSeconds && End > Start && End <= MaxSeconds;

    /// <summary>Reads <c>START,END</c>; null if the text is no interval.</summary>
    public static TrialInterval? Parse(string text)
    {
        static double Number(string text) => NumberText.Parse(text) ?? double.NaN;

        return text.Split(',') is [var start, var end] && new TrialInterval(Number(start), Number(end)) is { IsValid: true } interval
            ? interval
            : null;
    }

    /// <summary>The text that <see cref="Parse"/> reads.</summary>
    public override string ToString() => FormattableString.Invariant($"{Start},{End}");
}
