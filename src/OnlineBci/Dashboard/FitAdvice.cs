using System.Globalization;
using OnlineBci.Core.Paradigms;

namespace OnlineBci.Dashboard;

/// <summary>How to fit saved runs once the service has stopped.</summary>
internal static class FitAdvice
{
    public static string For(string[] paths, Paradigm ownCues)
    {
        var guided = paths.Any(IsGuided);
        var own = !paths.All(IsGuided);
        string Cues(string ours, IEnumerable<string> theirs) =>
            Quoted(string.Join(',', (own ? theirs : []).Concat(guided ? [ours] : []).Distinct()));

        var command = $"online-bci calibrate {string.Join(' ', paths.Select(Quoted))} "
            + $"--mi {Cues(GuidedCues.Imagery, ownCues.Imagery)} --rest {Cues(GuidedCues.Rest, ownCues.Rest)} --out model.json";

        // The command does not end a trial at its pause, and only the page knew how long its trials were.
        return "Fit them on the page after the next start, or with "
            + (own
                ? string.Create(CultureInfo.InvariantCulture, $"`{command} --trial-seconds {ownCues.TrialSeconds}`.")
                : $"`{command}` and their length as --trial-seconds.");
    }

    private static bool IsGuided(string path) => ((RunKind[])[RunKind.Calibration, RunKind.Feedback])
        .Any(kind => path.EndsWith($"-{kind}.xdf", StringComparison.OrdinalIgnoreCase));

    private static string Quoted(string word) => word.All(c => char.IsLetterOrDigit(c) || "/-_.,:".Contains(c)) ? word : $"\"{word}\"";
}
