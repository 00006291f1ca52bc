using System.CommandLine;
using System.Text.Json.Nodes;
using OnlineBci.Core;
using OnlineBci.Core.Evaluation;
using OnlineBci.Core.Metrics;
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
        var report = new ReportFlag();
        var command = new Command(
            "evaluate", "Measures accuracy, leaving out each file in turn, or blocks of a single one. A data set gives a row a subject.")
        {
            json, permutations, learningCurve,
        };
        command.Add(report);
        var files = command.AddRecordings();
        var cues = command.AddCues();
        var open = command.AddRecordingFlags();
        var baselineFiles = command.AddBaselines();
        command.AddCalibrationFlags();
        command.SetAction(StoppableWork.Of((parsed, work) =>
        {
            var settings = SettingFlag.Read(parsed).Calibration;
            if (files.AreDataSet(parsed))
            {
                if (baselineFiles(parsed).Length > 0 || parsed.GetValue(learningCurve))
                {
                    throw new InputException(
                        "--baseline and --learning-curve are for one person. Name that person's folder, or leave them out.");
                }

                var subjects = files.Subjects(parsed);
                report.Check(parsed, [.. subjects.SelectMany(subject => subject.Files)]);
                var rows = DataSetEvaluation.Run(subjects, subject =>
                {
                    EegRun[] own = [.. subject.Files.Select(path => open(parsed, path).AsRun())];
                    return Evaluator.Run(own, cues(parsed, own), settings, (int)parsed.GetValue(permutations), withRivals: false);
                });
                rows.Print(parsed.GetValue(json));
                report.Write(parsed, work, rows.ToReport);
                return;
            }

            report.Check(parsed, [.. files.Files(parsed), .. baselineFiles(parsed)]);
            EegRun[] runs = [.. files.Files(parsed).Select(path => open(parsed, path).AsRun())];
            if (new ChannelChoice(runs, settings).Remark is { } unshared)
            {
                Terminal.Remark(unshared);
            }

            var paradigm = cues(parsed, runs);
            EegRun[] baselines = [.. baselineFiles(parsed).Select(path => open(parsed, path, withCues: false).AsBaseline())];
            var evaluation = ProgressBar.Show(
                "Evaluating", progress => Evaluator.Run(runs, paradigm, settings, (int)parsed.GetValue(permutations), progress, baselines));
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

            report.Write(parsed, work, () => CalibrationReport.Of(evaluation, runs, curve));
        }));
        return command;
    }

    private static void Print(EvaluationResult evaluation, LearningCurve? curve)
    {
        var table = FigureTable.Of(evaluation);
        Terminal.Table(table.Headers, table.Rows);
        var figures = evaluation.Figures;
        Terminal.Say(
            $"`{evaluation.Detector}` over {evaluation.Folds} folds, "
            + $"with {figures.ImageryTrials} imagery and "
            + $"{figures.RestTrials} rest trials{(evaluation.PValue is { } p ? $"; p = {p:0.####} against shuffled cues" : "")}.");
        Terminal.Say(FitSummary.Of(evaluation.Activations));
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
