using System.CommandLine;
using System.Globalization;
using OnlineBci.Core.Paradigms;

namespace OnlineBci.Cli;

/// <summary>Flags that several commands share.</summary>
internal static class Flags
{
    public static Argument<string> File() => new("FILE") { Description = "A recording." };

    public static Argument<string[]> Files() =>
        new("FILE") { Description = "Recordings of one person, with cues.", Arity = ArgumentArity.OneOrMore };

    public static Option<bool> Json() => new("--json") { Description = "Print JSON." };

    public static Option<double> Number(string name, string description, double byDefault, double least, double most) => new(name)
    {
        Description = description,
        HelpName = "number",
        DefaultValueFactory = _ => byDefault,
        CustomParser = result =>
        {
            var text = result.Tokens[0].Value;
            if (!double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
                || !(value >= least && value <= most))
            {
                result.AddError($"{name} is '{text}'; give a number from {least} to {most}, with a point for decimals.");
            }

            return value;
        },
    };

    /// <summary>Adds <c>--mi</c>, <c>--rest</c> and <c>--trial-seconds</c>, and returns their reader.</summary>
    public static Func<ParseResult, Paradigm> AddCues(this Command command)
    {
        var imagery = new Option<string[]>("--mi")
        {
            Description = "The cues that start imagery, separated by commas.",
            HelpName = "A,B",
            Required = true,
        };
        var rest = new Option<string[]>("--rest") { Description = "The cues that start rest.", HelpName = "C", Required = true };
        var seconds = Number("--trial-seconds", "The length of a trial whose cue has no duration.", 4, 0.5, 3600);
        command.Add(imagery);
        command.Add(rest);
        command.Add(seconds);
        return parsed => new Paradigm(parsed.GetRequiredValue(imagery), parsed.GetRequiredValue(rest), parsed.GetValue(seconds));
    }
}
