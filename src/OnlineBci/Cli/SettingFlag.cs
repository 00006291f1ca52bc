using System.CommandLine;
using OnlineBci.Settings;

namespace OnlineBci.Cli;

/// <summary>A flag that overrides a setting. It is read and checked with all the others, so one message lists every mistake.</summary>
internal sealed class SettingFlag : Option<string>
{
    public SettingFlag(string name, string key, string value, string description)
        : base(name)
    {
        Key = key;
        HelpName = value;
        Description = description;
        Arity = value.Length == 0 ? ArgumentArity.Zero : ArgumentArity.ExactlyOne;
    }

    /// <summary>The setting, such as <c>Protocol:Trials</c>.</summary>
    public string Key { get; }

    public static SettingFlag Backend =>
        new("--backend", "Backend", "auto|liblsl|managed", "The LSL implementation; auto takes liblsl if it loads.");

    public static SettingFlag Scope =>
        new("--scope", "Scope", "machine|link|site", "How far LSL looks for streams; by default as lsl_api.cfg says.");

    public static SettingFlag Output => new("--output", "Output", "NAME", "The name of the decision stream.");

    public static SettingFlag Urls =>
        new("--urls", "Urls", "URL", "Where the page and the HTTP API listen; by default http://127.0.0.1:8765.");

    public static SettingFlag Hop => new(
        "--hop", "Calibration:HopSeconds", "seconds", "The time between decisions for new models, down to 0.0625; by default 0.5.");

    public static SettingFlag Osc => new("--osc", "Osc", "HOST:PORT", "Also send each decision there, as OSC over UDP.");

    /// <summary>The settings, with the flags of the command that was called on top.</summary>
    public static IConfiguration Sources(ParseResult parsed) => SettingsSources.Load(
    [
        .. from flag in parsed.CommandResult.Command.Options.OfType<SettingFlag>()
           let result = parsed.GetResult(flag)
           where result is not null
           select new SettingOverride(flag.Key, result.Tokens is [.., var last] ? last.Value : "true", flag.Name),
    ]);

    /// <summary>Likewise, for a command that has no host.</summary>
    public static AppSettings Read(ParseResult parsed) => Sources(parsed).Get<AppSettings>() ?? new();
}
