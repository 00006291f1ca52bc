using System.CommandLine;
using System.Text.Json.Nodes;
using OnlineBci.Core.Evaluation;
using OnlineBci.Core.Signals;
using OnlineBci.Core.Training;
using OnlineBci.Reports;

namespace OnlineBci.Cli;

/// <summary><c>evaluate</c>: detectors and subspaces side by side, on recordings that they were not fitted on.</summary>
internal static class EvaluateCommand
{
    public static Command Create()
    {
        var files = Flags.Files();
        var json = Flags.Json();
        var permutations = Flags.Number("--permutations", "How often to do it all again on shuffled cues, for a p-value.", 0, 0, 10_000);
        var report = new ReportFlag();
        var command = new Command("evaluate", "Measures accuracy, leaving out each file in turn, or blocks of a single one.")
        {
            files, json, permutations,
        };
        command.Add(report);
        var cues = command.AddCues();
        var open = command.AddRecordingFlags();
        var baselineFiles = command.AddBaselines();
        command.AddCalibrationFlags();
        command.SetAction(parsed =>
        {
            var settings = SettingFlag.Read(parsed).Calibration;
            report.Check(parsed, [.. parsed.GetRequiredValue(files), .. baselineFiles(parsed)]);
            EegRun[] runs = [.. parsed.GetRequiredValue(files).Select(path => open(parsed, path).AsRun())];
            if (new ChannelChoice(runs, settings).Remark is { } unshared)
            {
                Terminal.Remark(unshared);
            }

            var paradigm = cues(parsed, runs);
            EegRun[] baselines = [.. baselineFiles(parsed).Select(path => open(parsed, path, withCues: false).AsBaseline())];
            var evaluation = ProgressBar.Show(
                "Evaluating", progress => Evaluator.Run(runs, paradigm, settings, (int)parsed.GetValue(permutations), progress, baselines));
            evaluation.Remarks.ToList().ForEach(remark => Terminal.Remark($"warning: {remark}"));
            if (parsed.GetValue(json))
            {
                Console.WriteLine(Describe(evaluation));
            }
            else
            {
                Print(evaluation);
            }

            report.Write(parsed, () => CalibrationReport.Of(evaluation, runs));
        });
        return command;
    }

    private static void Print(EvaluationResult evaluation)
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
    }

    private static JsonObject Describe(EvaluationResult evaluation) => new()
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
        ["results"] = new JsonArray([.. evaluation.Rows.Select(Describe)]),
    };

    private static JsonObject Describe(EvaluationRow row) => new()
    {
        ["name"] = row.Name,
        ["auc"] = row.Figures.Auc,
        ["auc_low"] = row.Figures.AucLow,
        ["auc_high"] = row.Figures.AucHigh,
        ["balanced_accuracy"] = row.Figures.BalancedAccuracy,
        ["j"] = row.Figures.J,
    };
}
