using System.Globalization;
using System.Text.Json.Nodes;
using OnlineBci.Core;
using OnlineBci.Core.Evaluation;
using OnlineBci.Core.Metrics;
using OnlineBci.Reports;

namespace OnlineBci.Cli;

/// <summary><c>evaluate</c> on several people: a row each, also for those who fail.</summary>
internal sealed class DataSetEvaluation
{
    private static readonly Column[] Accuracy =
    [
        new("auc", "AUC", "0.000", result => result.Figures.Auc),
        new("balanced_accuracy", "Balanced accuracy", "0.000", result => result.Figures.BalancedAccuracy),
        new("graph_share", "Graph's share", "0%", result => result.GraphShare),
        new("csp_lda_auc", "CSP+LDA: AUC", "0.000", result => Standard(result)?.Auc),
        new("csp_lda_balanced_accuracy", "CSP+LDA: accuracy", "0.000", result => Standard(result)?.BalancedAccuracy),
    ];

    private static readonly Column[] Activations =
    [
        new("hits", "Trials hit", "0%", result => result.Activations.Hits),
        new("delay_seconds", "Delay (s)", "0.00", result => result.Activations.DelaySeconds),
        new("false_activations_per_minute", "Rest trials: false a minute", "0.0", result => result.Activations.FalsePerMinute),
        new("idle_false_activations_per_minute", "Idle: false a minute", "0.0", result => result.Idle?.FalsePerMinute),
        new("idle_share_on", "Idle: time on", "0.0%", result => result.Idle?.ShareOn),
    ];

    private static readonly Column[] Columns = [.. Accuracy, .. Activations];

    private readonly List<Row> _rows = [];
    private string _method = "";

    /// <exception cref="InputException">Nobody could be evaluated.</exception>
    public static DataSetEvaluation Run(PersonFiles[] subjects, Func<PersonFiles, EvaluationResult> evaluate)
    {
        var all = new DataSetEvaluation();
        foreach (var (index, subject) in subjects.Index())
        {
            Terminal.Remark($"Evaluating {subject.Name} ({index + 1} of {subjects.Length})");
            try
            {
                // A result holds the person's signal, so only its figures are kept.
                var result = evaluate(subject);
                result.Remarks.ToList().ForEach(remark => Terminal.Remark($"warning: {remark}"));
                all._method = Explanations.Testing(result.Plan);
                all._rows.Add(new(subject.Name, Columns.ToDictionary(column => column, column => column.Of(result)))
                {
                    Figures = result.Figures,
                    PValue = result.PValue,
                });
            }
            catch (InputException e)
            {
                Terminal.Remark($"warning: {subject.Name} is left out. {e.Message}");
                all._rows.Add(new(subject.Name, []) { Error = e.Message });
            }
        }

        return all._rows.Exists(row => row.Error is null)
            ? all : throw new InputException($"No subject could be evaluated. {subjects[0].Name}: {all._rows[0].Error}");
    }

    public void Print(bool asJson)
    {
        if (!asJson)
        {
            Array.ForEach(Tables(), table => Terminal.Table(table.Headers, table.Rows));
            return;
        }

        var json = new JsonObject { ["subjects"] = new JsonArray([.. _rows.Select(Describe)]) };
        Array.ForEach(Columns, column => json[$"mean_{column.Key}"] = Mean(column));
        Console.WriteLine(json);
    }

    public Report ToReport() => new(Html.Page(
        "Evaluation of a data set",
        _method,
        [
            .. Tables().Select(Html.Table),
            Html.Method(Explanations.Activations),
            .. _rows.Where(row => row.Error is not null).Select(row => Html.Paragraph($"{row.Subject}: {row.Error}")),
        ]));

    private static HeldOutFigures? Standard(EvaluationResult result) =>
        Array.Find(result.Rows, row => row.Name == Evaluator.Standard)?.Figures;

    private static JsonObject Describe(Row row)
    {
        var json = new JsonObject
        {
            ["subject"] = row.Subject,
            ["error"] = row.Error,
            ["verdict"] = row.Figures?.Verdict,
            ["imagery_trials"] = row.Figures?.ImageryTrials,
            ["rest_trials"] = row.Figures?.RestTrials,
            ["auc_low"] = row.Figures?.AucLow,
            ["auc_high"] = row.Figures?.AucHigh,
            ["p_value"] = row.PValue,
        };
        Array.ForEach(Columns, column => json[column.Key] = row.Values.GetValueOrDefault(column));
        return json;
    }

    private double? Mean(Column column) => _rows.Average(row => row.Values.GetValueOrDefault(column));

    private FigureTable[] Tables() =>
    [
        Table("Held-out figures", Accuracy, ["Verdict", "Trials", "AUC's 95% interval"], row => row.Figures is { } f
            ? [f.Verdict, $"{f.ImageryTrials} + {f.RestTrials}", $"{f.AucLow:0.00} to {f.AucHigh:0.00}"]
            : ["failed", "", ""]),
        Table("Hits and false activations", Activations, [], _ => []),
    ];

    // A column in which nobody has a value is left out.
    private FigureTable Table(string title, Column[] columns, string[] headers, Func<Row, string[]> texts)
    {
        Column[] shown = [.. columns.Where(column => Mean(column) is not null)];
        IEnumerable<string> Cells(Func<Column, double?> value) =>
            shown.Select(column => value(column)?.ToString(column.Format, CultureInfo.InvariantCulture) ?? "");
        return new(
            title,
            ["Subject", .. headers, .. shown.Select(column => column.Header)],
            [
                .. _rows.Select(string[] (row) => [row.Subject, .. texts(row), .. Cells(row.Values.GetValueOrDefault)]),
                ["mean", .. headers.Select(_ => ""), .. Cells(Mean)],
            ],
            Labels: 1 + headers.Length);
    }

    /// <summary>A figure that each subject has, and whose mean is given. <paramref name="Key"/> is its name in JSON.</summary>
    private sealed record Column(string Key, string Header, string Format, Func<EvaluationResult, double?> Of);

    private sealed record Row(string Subject, Dictionary<Column, double?> Values)
    {
        public HeldOutFigures? Figures { get; init; }

        public double? PValue { get; init; }

        public string? Error { get; init; }
    }
}
