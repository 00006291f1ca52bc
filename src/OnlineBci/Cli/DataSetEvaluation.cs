using System.Text.Json.Nodes;
using OnlineBci.Core;
using OnlineBci.Core.Evaluation;
using OnlineBci.Core.Metrics;
using OnlineBci.Recordings.Files;
using OnlineBci.Reports;

namespace OnlineBci.Cli;

/// <summary><c>evaluate</c> on several people: a row each, also for those who fail.</summary>
internal sealed class DataSetEvaluation
{
    private readonly List<Row> _rows = [];

    private IEnumerable<Row> Evaluated => _rows.Where(row => row.Figures is not null);

    /// <exception cref="InputException">Nobody could be evaluated.</exception>
    public static DataSetEvaluation Run(SubjectFiles[] subjects, Func<SubjectFiles, EvaluationResult> evaluate)
    {
        var all = new DataSetEvaluation();
        foreach (var (index, subject) in subjects.Index())
        {
            Terminal.Remark($"Evaluating {subject.Name} ({index + 1} of {subjects.Length})");
            try
            {
                var result = evaluate(subject);
                all._rows.Add(new(subject.Name, result.Figures, result.Activations, result.PValue, null));
            }
            catch (InputException e)
            {
                Terminal.Remark($"warning: {subject.Name} is left out. {e.Message}");
                all._rows.Add(new(subject.Name, null, null, null, e.Message));
            }
        }

        return all.Evaluated.Any()
            ? all : throw new InputException($"No subject could be evaluated. {subjects[0].Name}: {all._rows[0].Error}");
    }

    public void Print(bool asJson)
    {
        if (!asJson)
        {
            var table = Table();
            Terminal.Table(table.Headers, table.Rows);
            return;
        }

        Console.WriteLine(new JsonObject
        {
            ["subjects"] = new JsonArray([.. _rows.Select(Describe)]),
            ["mean_auc"] = Evaluated.Average(row => row.Figures!.Auc),
            ["mean_balanced_accuracy"] = Evaluated.Average(row => row.Figures!.BalancedAccuracy),
        });
    }

    public Report ToReport() => new(Html.Page(
        "Evaluation of a data set",
        "Each person's runs are left out in turn, and decoded by a model from their others.",
        [Html.Table(Table()), .. _rows.Except(Evaluated).Select(row => Html.Paragraph($"{row.Subject}: {row.Error}"))]));

    private static JsonObject Describe(Row row) => new()
    {
        ["subject"] = row.Subject,
        ["error"] = row.Error,
        ["verdict"] = row.Figures?.Verdict,
        ["imagery_trials"] = row.Figures?.ImageryTrials,
        ["rest_trials"] = row.Figures?.RestTrials,
        ["auc"] = row.Figures?.Auc,
        ["auc_low"] = row.Figures?.AucLow,
        ["auc_high"] = row.Figures?.AucHigh,
        ["balanced_accuracy"] = row.Figures?.BalancedAccuracy,
        ["hits"] = row.Activations?.Hits,
        ["false_activations_per_minute"] = row.Activations?.FalsePerMinute,
        ["delay_seconds"] = row.Activations?.DelaySeconds,
        ["p_value"] = row.PValue,
    };

    private FigureTable Table() => new(
        "Held-out figures",
        ["Subject", "Verdict", "Trials", "AUC", "95% interval", "Balanced accuracy"],
        [
            .. _rows.Select(string[] (row) => row.Figures is not { } f
                ? [row.Subject, "failed", "", "", "", ""]
                : [row.Subject, f.Verdict, $"{f.ImageryTrials} + {f.RestTrials}", $"{f.Auc:0.000}", $"{f.AucLow:0.00} to {f.AucHigh:0.00}",
                    $"{f.BalancedAccuracy:0.000}"]),
            ["mean", "", "", $"{Evaluated.Average(row => row.Figures!.Auc):0.000}", "",
                $"{Evaluated.Average(row => row.Figures!.BalancedAccuracy):0.000}"],
        ],
        Labels: 2);

    private sealed record Row(string Subject, HeldOutFigures? Figures, ActivationFigures? Activations, double? PValue, string? Error);
}
