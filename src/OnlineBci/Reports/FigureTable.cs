using OnlineBci.Core.Evaluation;
using OnlineBci.Core.Metrics;
using OnlineBci.Core.Studies;

namespace OnlineBci.Reports;

/// <summary>A table for the terminal or a page. Its first <paramref name="Labels"/> columns hold names, and the others numbers.</summary>
internal sealed record FigureTable(string Title, string[] Headers, string[][] Rows, int Labels = 1)
{
    private static readonly string[] SeparationHeaders = ["Fitted J", "Shuffled J", "Held-out J", "Held-out AUC"];
    private static readonly string[] HeldOutHeaders = ["AUC", "95% interval", "Balanced accuracy", "Held-out J"];

    /// <summary>About three significant digits, as J spans many orders of magnitude.</summary>
    public static string Number(double value) => Math.Abs(value) switch
    {
        >= 1e6 => $"{value:0.0e0}",
        >= 100 => $"{value:0}",
        >= 10 => $"{value:0.0}",
        _ => $"{value:0.00}",
    };

    public static FigureTable Of(string title, IEnumerable<Separation> subspaces) =>
        new(title, ["Subspace", .. SeparationHeaders], [.. subspaces.Select(Cells)]);

    /// <summary>Several sets of subspaces, each under its name.</summary>
    public static FigureTable Of(string title, string header, IEnumerable<(string Name, Separation[] Subspaces)> groups) => new(
        title,
        [header, "Subspace", .. SeparationHeaders],
        [.. groups.SelectMany(group => group.Subspaces.Select(string[] (one, i) => [i == 0 ? group.Name : "", .. Cells(one)]))],
        Labels: 2);

    public static FigureTable Of(string title, IEnumerable<WindowPosition> positions) =>
        Of(title, "Start after the cue", positions.Select(one => ($"{one.Start:0.0} s", new[] { one.Plain, one.Denoised })));

    public static FigureTable Of(EvaluationResult evaluation) => new(
        "Held-out figures",
        ["Detector or subspace", .. HeldOutHeaders],
        [.. evaluation.Rows.Select(row => Cells(row.Name, row.Figures))]);

    public static FigureTable Of(LearningCurve curve) => new(
        "Held-out figures by training trials",
        ["Trials of each state", .. HeldOutHeaders],
        [.. curve.Points.Select(point => Cells($"{point.Trials}", point.Figures))]);

    public static FigureTable Distances(SyntheticStudy study) => new(
        "Frobenius distance from the unperturbed subspace, mean over trials",
        ["Perturbation", .. study.Levels[0].Distances.Select(distance => distance.Subspace)],
        [
            .. study.Levels.Select(string[] (level) => [$"{level.Perturbation}", .. level.Distances.Select(one => Number(one.Mean))]),
            ["two random subspaces", .. study.Levels[0].Distances.Select(distance => Number(distance.Chance))],
        ]);

    public static FigureTable Separations(SyntheticStudy study) =>
        Of("J per subspace", "Perturbation", study.Levels.Select(level => ($"{level.Perturbation}", level.Subspaces)));

    private static string[] Cells(string name, HeldOutFigures f) =>
        [name, $"{f.Auc:0.000}", $"{f.AucLow:0.00} to {f.AucHigh:0.00}", $"{f.BalancedAccuracy:0.000}", $"{f.J:0.00}"];

    private static string[] Cells(Separation one) =>
        [one.Subspace, Number(one.Fitted.J), Number(one.Shuffled.J), Number(one.HeldOutJ), $"{one.HeldOutAuc:0.000}"];
}
