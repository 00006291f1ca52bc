using Microsoft.Extensions.Options;

namespace OnlineBci.Settings;

/// <summary>What the service needs of its settings, beyond their spelling.</summary>
internal sealed class AppSettingsValidator : IValidateOptions<AppSettings>
{
    private const int MaxAmplifiers = 256;

    public ValidateOptionsResult Validate(string? name, AppSettings options) =>
        Problems(options).ToArray() is { Length: > 0 } all ? ValidateOptionsResult.Fail(all) : ValidateOptionsResult.Success;

    public static IEnumerable<string> Problems(AppSettings settings)
    {
        var amplifiers = settings.EachAmplifier();
        if (amplifiers.Length > MaxAmplifiers)
        {
            return [$"{amplifiers.Length} amplifiers are listed, but one service takes {MaxAmplifiers}. Spread them over several."];
        }

        return
        [
            .. ListProblems(settings),
            .. DataProblems(settings.Data),
            .. WebSettings.Problems(settings),
            .. settings.Protocol.Problems(),
            .. settings.Calibration.Problems(),
            .. amplifiers.SelectMany(amplifier => amplifier.Problems()).Distinct(),
        ];
    }

    // The folder is made only for the first run, when the person is already waiting under the cap.
    private static IEnumerable<string> DataProblems(string folder)
    {
        for (var path = folder; !string.IsNullOrWhiteSpace(path); path = Path.GetDirectoryName(path))
        {
            if (File.Exists(path))
            {
                yield return $"'{path}' is a file, so runs and models cannot be saved in '{folder}'. Give --data a folder.";
            }
        }
    }

    private static IEnumerable<string> ListProblems(AppSettings settings)
    {
        string?[] outside = [settings.Stream, settings.Model, settings.Markers, settings.Record, settings.Osc];
        if (settings.Amplifiers.Length > 0 && outside.Any(text => !string.IsNullOrEmpty(text)))
        {
            yield return "Amplifiers are listed, so a Stream, Model, Markers, Record or Osc outside the list would belong to none. "
                + "Move it into the list.";
        }

        if (settings.Amplifiers.Length > 1 && settings.Amplifiers.Any(amplifier => string.IsNullOrWhiteSpace(amplifier.Stream)))
        {
            yield return "One of the Amplifiers has no Stream, and could take another person's EEG. Give each its own.";
        }

        foreach (var (output, count) in settings.Amplifiers.CountBy(amplifier => amplifier.Output ?? "").Where(pair => pair.Value > 1))
        {
            yield return $"{count} of the Amplifiers have the Output '{output}', so apps could not tell them apart. Give each its own.";
        }
    }
}
