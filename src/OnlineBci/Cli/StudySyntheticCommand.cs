using System.CommandLine;
using OnlineBci.Core.Paradigms;
using OnlineBci.Core.Studies;
using OnlineBci.Reports;

namespace OnlineBci.Cli;

/// <summary><c>study synthetic</c>: the paper's experiments on its generator model.</summary>
internal static class StudySyntheticCommand
{
    public static Command Create()
    {
        var json = Flags.Json();
        var report = new ReportFlag();
        var usual = new SyntheticModel();
        var nodes = Count("--nodes", "The nodes of the graph.", usual.Nodes, 4, 128);
        var generators = Count("--generators", "The generators of the active state.", usual.Generators, 1, 64);
        var driven = Count("--generator-nodes", "The nodes that each generator drives.", usual.GeneratorNodes, 2, 128);
        var trials = Count("--trials", "The trials of each state.", usual.Trials, Paradigm.MinTrials, 500);
        var seconds = Flags.Number("--seconds", "The length of a trial.", usual.Seconds, 0.5, 60);
        var rate = Flags.Number("--rate", "Samples a second.", usual.Rate, 50, 500);
        var segment = Flags.Number("--segment", "The length of a Welch segment, in seconds.", usual.SegmentSeconds, 0.1, 4);
        var low = Count("--low", "N_L, the number of smallest eigenpairs to keep.", usual.Low, 2, 127);
        var high = Count("--high", "N_H, the number of largest eigenpairs to keep.", usual.High, 1, 127);
        var seed = Count("--seed", "The seed of the signals.", usual.Seed, 0, int.MaxValue);
        var command = new Command("synthetic", "Subspace distance and J on generated signals, at four levels of perturbation.")
        {
            report, json, nodes, generators, driven, trials, seconds, rate, segment, low, high, seed,
        };
        command.SetAction(StoppableWork.Of((parsed, work) =>
        {
            report.Check(parsed, []);
            var study = SyntheticStudy.Run(new SyntheticModel
            {
                Nodes = (int)parsed.GetValue(nodes),
                Generators = (int)parsed.GetValue(generators),
                GeneratorNodes = (int)parsed.GetValue(driven),
                Trials = (int)parsed.GetValue(trials),
                Seconds = parsed.GetValue(seconds),
                Rate = parsed.GetValue(rate),
                SegmentSeconds = parsed.GetValue(segment),
                Low = (int)parsed.GetValue(low),
                High = (int)parsed.GetValue(high),
                Seed = (int)parsed.GetValue(seed),
            });
            if (parsed.GetValue(json))
            {
                StudyCommand.PrintJson(study);
            }
            else
            {
                Terminal.Say($"{StudyReports.Describe(study.Model)}\n{Explanations.Generators}\n");
                StudyCommand.Print(FigureTable.Distances(study), FigureTable.Separations(study));
            }

            report.Write(parsed, work, () => StudyReports.Of(study));
        }));
        return command;
    }

    private static Option<double> Count(string name, string description, int byDefault, int least, int most)
    {
        var option = Flags.Number(name, description, byDefault, least, most);
        option.Validators.Add(result =>
        {
            if (result.Tokens is [var token] && double.TryParse(token.Value, out var value) && !double.IsInteger(value))
            {
                result.AddError($"{name} is '{token.Value}'; give a whole number.");
            }
        });
        return option;
    }
}
