using System.CommandLine;
using System.Text.Json.Nodes;
using OnlineBci.Core;
using OnlineBci.Core.Evaluation;
using OnlineBci.Core.Metrics;
using OnlineBci.Core.Paradigms;
using OnlineBci.Core.Signals;
using OnlineBci.Core.Training;
using OnlineBci.Reports;

namespace OnlineBci.Cli;

/// <summary><c>evaluate</c>: detectors and subspaces side by side, on recordings that they were not fitted on.</summary>
internal static class EvaluateCommand
{
    public static Command Create()
    {
        var json = Flags.Json();
        var permutations = Flags.Number("--permutations", "How often to do it all again on shuffled cues, for a p-value.", 0, 0, 10_000);
        var learningCurve = new Option<bool>("--learning-curve") { Description = "Also give the accuracy with fewer trials to fit on." };
        var adapt = new Option<bool>("--adapt")
        {
            Description = "Let the model learn from each trial of --test once it has ended. Every recording starts from the calibration.",
        };
        var report = new ReportFlag();
        var command = new Command(
            "evaluate", "Measures accuracy, leaving out each file in turn, or blocks of a single one. A data set gives a row a subject.")
        {
            json, permutations, learningCurve,
        };
        command.Add(report);
        var files = command.AddRecordings();
        var test = files.AddPurpose(
            "--test", "Cued recordings to test on, such as another day's, with one calibration on all the others.", takesSeveral: true);
        command.Add(adapt);
        var idle = files.AddPurpose(
            "--idle", "Recordings without imagery that fit nothing, for false activations and the share of time on.", takesSeveral: true);
        var baseline = files.AddBaselines();
        var cues = command.AddCues();
        var open = command.AddRecordingFlags();
        command.AddCalibrationFlags();

        (EegRun[] Runs, Paradigm Cues, EvaluationPlan Plan) Open(ParseResult parsed, PersonFiles person)
        {
            EegRun[] Cued(string[] paths) => [.. paths.Select(path => open(parsed, path).AsRun())];
            EegRun[] Uncued(string[] paths) => [.. paths.Select(path => open(parsed, path, withCues: false).AsBaseline())];
            var plan = new EvaluationPlan
            {
                Tests = Cued(person.For(test)),
                Idle = Uncued(person.For(idle)),
                Baselines = Uncued(person.For(baseline)),
                Adapts = parsed.GetValue(adapt),
                Permutations = (int)parsed.GetValue(permutations),
            };
            var runs = Cued(person.Runs);
            return (runs, cues(parsed, [.. runs, .. plan.Tests]), plan);
        }

        command.SetAction(StoppableWork.Of((parsed, work) =>
        {
            var settings = SettingFlag.Read(parsed).Calibration;
            var hasTests = parsed.GetValue(test) is [_, ..];
            if (parsed.GetValue(adapt) && !hasTests)
            {
                throw new InputException("--adapt needs the recordings to adapt to. Name them with --test.");
            }

            var isDataSet = files.AreDataSet(parsed);
            if (parsed.GetValue(learningCurve) && (isDataSet || hasTests))
            {
                throw new InputException(
                    "--learning-curve leaves out each of one person's runs in turn. Name that person's folder, without --test.");
            }

            if (isDataSet)
            {
                var subjects = files.Subjects(parsed);
                report.Check(parsed, [.. subjects.SelectMany(subject => subject.Inputs)]);
                var rows = DataSetEvaluation.Run(subjects, subject =>
                {
                    var own = Open(parsed, subject);
                    return Evaluator.Run(own.Runs, own.Cues, settings, own.Plan with { ComparesDetectors = false });
                });
                rows.Print(parsed.GetValue(json));
                report.Write(parsed, work, rows.ToReport);
                return;
            }

            var person = files.Person(parsed);
            report.Check(parsed, person.Inputs);
            var (runs, paradigm, plan) = Open(parsed, person);
            if (new ChannelChoice([.. runs, .. plan.Tests], settings).Remark is { } unshared)
            {
                Terminal.Remark(unshared);
            }

            var evaluation = ProgressBar.Show("Evaluating", progress => Evaluator.Run(runs, paradigm, settings, plan, progress));
            var curve = parsed.GetValue(learningCurve)
                ? ProgressBar.Show("Learning curve", progress => LearningCurve.Of(runs, paradigm, settings, progress))
                : null;
            evaluation.Remarks.Concat(curve?.Remarks ?? []).ToList().ForEach(remark => Terminal.Remark($"warning: {remark}"));
            if (parsed.GetValue(json))
            {
                Console.WriteLine(Describe(evaluation, curve));
            }
            else
            {
                Print(evaluation, curve);
            }

            report.Write(parsed, work, () => CalibrationReport.Of(evaluation, [.. runs, .. plan.Tests], curve));
        }));
        return command;
    }

    private static void Print(EvaluationResult evaluation, LearningCurve? curve)
    {
        var table = FigureTable.Of(evaluation);
        Terminal.Table(table.Headers, table.Rows);
        var figures = evaluation.Figures;
        Terminal.Say(
            $"`{evaluation.Detector}` over {evaluation.Folds} {(evaluation.Plan.Tests.Count > 0 ? "test recording(s)" : "folds")}, "
            + $"with {figures.ImageryTrials} imagery and "
            + $"{figures.RestTrials} rest trials{(evaluation.PValue is { } p ? $"; p = {p:0.####} against shuffled cues" : "")}.");
        Terminal.Say($"The graph gives {100 * evaluation.GraphShare:0}% of its evidence.");
        Terminal.Say(FitSummary.Of(evaluation.Activations));
        if (evaluation.Idle is { } idle)
        {
            Terminal.Say(Explanations.Idle(idle));
        }

        Terminal.Say(FitSummary.Of(figures));
        if (curve is { Points.Count: > 0 })
        {
            var points = FigureTable.Of(curve);
            Console.WriteLine();
            Terminal.Table(points.Headers, points.Rows);
        }
    }

    private static JsonObject Describe(EvaluationResult evaluation, LearningCurve? curve) => new()
    {
        ["detector"] = evaluation.Detector,
        ["verdict"] = evaluation.Figures.Verdict,
        ["suspicion"] = evaluation.Figures.Suspicion,
        ["folds"] = evaluation.Folds,
        ["imagery_trials"] = evaluation.Figures.ImageryTrials,
        ["rest_trials"] = evaluation.Figures.RestTrials,
        ["p_value"] = evaluation.PValue,
        ["hits"] = evaluation.Activations.Hits,
        ["false_activations_per_minute"] = evaluation.Activations.FalsePerMinute,
        ["delay_seconds"] = evaluation.Activations.DelaySeconds,
        ["idle_minutes"] = evaluation.Idle?.Minutes,
        ["idle_false_activations_per_minute"] = evaluation.Idle?.FalsePerMinute,
        ["idle_share_on"] = evaluation.Idle?.ShareOn,
        ["graph_share"] = evaluation.GraphShare,
        ["results"] = new JsonArray([.. evaluation.Rows.Select(row => Describe("name", row.Name, row.Figures))]),
        ["learning_curve"] =
            curve is null ? null : new JsonArray([.. curve.Points.Select(point => Describe("trials", point.Trials, point.Figures))]),
    };

    private static JsonObject Describe(string key, JsonNode value, HeldOutFigures figures) => new()
    {
        [key] = value,
        ["auc"] = figures.Auc,
        ["auc_low"] = figures.AucLow,
        ["auc_high"] = figures.AucHigh,
        ["balanced_accuracy"] = figures.BalancedAccuracy,
        ["j"] = figures.J,
    };
}
