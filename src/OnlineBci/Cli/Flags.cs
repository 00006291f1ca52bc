using System.CommandLine;
using System.Globalization;
using OnlineBci.Core.Paradigms;
using OnlineBci.Core.Signals;

namespace OnlineBci.Cli;

/// <summary>Flags that several commands share.</summary>
internal static class Flags
{
    public static Argument<string> File() => new("FILE") { Description = "A recording." };

    public static RecordingArguments AddRecordings(this Command command) =>
        new(command, "FILE", "Recordings of one person, with cues, or folders that hold them.");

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

    /// <summary>
    /// Adds the flags that say which cues are trials, and returns their reader, which warns of trials that the runs lose.
    /// </summary>
    public static Func<ParseResult, EegRun[], Paradigm> AddCues(this Command command, bool required = true)
    {
        var imagery = new Option<string[]>("--mi")
        {
            Description = "The cues that start imagery, separated by commas; * stands for any text.",
            HelpName = "A,B",
            Required = required,
        };
        var rest = new Option<string[]>("--rest") { Description = "The cues that start rest.", HelpName = "C", Required = required };
        var seconds = Number("--trial-seconds", "The length of a trial whose cue has no duration.", 4, 0.5, 3600);
        var interval = new Option<TrialInterval?>("--interval")
        {
            Description = "The trial, in seconds after its cue, whatever the cue's duration.",
            HelpName = "START,END",
            Arity = ArgumentArity.ExactlyOne,
            CustomParser = result =>
            {
                var parsed = TrialInterval.Parse(result.Tokens[0].Value);
                if (parsed is null)
                {
                    result.AddError($"--interval is '{result.Tokens[0].Value}'; {TrialInterval.Advice}");
                }

                return parsed;
            },
        };
        var markers = new Option<string>("--markers")
        {
            Description = "The marker stream or trigger channel to use, where several hold the cues.",
            HelpName = "NAME",
        };
        command.Add(imagery);
        command.Add(rest);
        command.Add(seconds);
        command.Add(interval);
        command.Add(markers);
        return (parsed, runs) =>
        {
            string[] Names(Option<string[]> flag, string byDefault) => parsed.GetValue(flag) is [_, ..] names ? names : [byDefault];
            var paradigm = new Paradigm(Names(imagery, GuidedCues.Imagery), Names(rest, GuidedCues.Rest), parsed.GetValue(seconds))
            {
                Interval = parsed.GetValue(interval),
                Markers = parsed.GetValue(markers),
            };
            foreach (var warning in runs is [] ? [] : paradigm.Warnings(runs))
            {
                Terminal.Remark($"warning: {warning}");
            }

            return paradigm;
        };
    }
}
