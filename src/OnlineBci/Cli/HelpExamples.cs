using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace OnlineBci.Cli;

/// <summary>The usual help, followed by examples of the command.</summary>
internal sealed class HelpExamples : SynchronousCommandLineAction
{
    private static readonly string[] Examples =
    [
        "demo --seconds 0",
        "run --model model.json --record session.xdf",
        "calibrate run1.xdf run2.xdf --mi mi --rest rest --out model.json --report report.html",
        "calibrate run1.xdf --baseline rest.xdf --self-paced --mi mi --rest rest --out model.json",
        "decode run3.xdf --model model.json --out decisions.csv",
        "decode day2.xdf --model model.json --adapt --mi mi --rest rest --save-model day2.json",
        "evaluate run1.xdf run2.xdf --mi mi --rest rest",
        "evaluate day1 --test day2 --adapt --mi mi --rest rest",
        "evaluate eegmmidb --runs R04,R08,R12 --baseline R01 --idle R02 --self-paced --mi T1,T2 --rest T0",
        "replay run3.xdf --speed 2 --wait",
        "simulate --seconds 240 --seed 1 --out run1.xdf",
        "study synthetic --report synthetic.html",
        "study trials subject1 subject2 --mi mi --rest rest --report trials.html",
        "study denoising subject1 subject2 --mi mi --rest rest --report denoising.html",
        "streams --scope machine",
        "doctor --seconds 10",
        "inspect run1.xdf",
        "convert session.xdf --out session_eeg.vhdr --decisions session_events.tsv",
    ];

    private readonly HelpAction _usual = new();

    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        var exitCode = _usual.Invoke(parseResult);
        var output = parseResult.InvocationConfiguration.Output;
        var start = CommandLine.PathOf(parseResult);
        output.WriteLine("Examples:");
        foreach (var example in Examples.Where(example => example.StartsWith(start, StringComparison.Ordinal)))
        {
            output.WriteLine($"  online-bci {example}");
        }

        return exitCode;
    }
}
