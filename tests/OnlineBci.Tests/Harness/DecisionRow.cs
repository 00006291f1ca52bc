using System.Globalization;
using OnlineBci.Core.Detection;

namespace OnlineBci.Tests.Harness;

/// <summary>A row of the decision stream or of <c>decode</c>. It is parsed anew here, so a changed column fails a test.</summary>
internal sealed record DecisionRow(
    double Time, float Decision, float Probability, float Llr, float WindowLlr, float GraphLlr, int Quality, float J)
{
    public const int Gap = 2;
    public const int NoSignal = 8;
    public const int NoModel = 16;

    public static IReadOnlyList<string> Columns { get; } = ["decision", "probability", "llr", "window_llr", "graph_llr", "quality", "j"];

    public string State => Quality >= Gap ? "none" : Decision == 1 ? "imagery" : "rest";

    public static DecisionRow Of(double time, ReadOnlySpan<float> values) =>
        new(time, values[0], values[1], values[2], values[3], values[4], (int)values[5], values[6]);

    /// <summary>What <c>decode</c> gives for a recording.</summary>
    public static DecisionRow[] Decode(string recording, string model, params string[] flags)
    {
        var lines = OnlineBciProcess.Run(["decode", recording, "--model", model, .. flags]).Succeeded().Output.Split('\n');
        Assert.Equal(["time", .. Columns], lines[0].Split(','));
        return [.. lines.Skip(1).Select(line => Parse(line.Split(',')))];
    }

    private static DecisionRow Parse(string[] cells) => Of(
        double.Parse(cells[0], CultureInfo.InvariantCulture),
        [.. cells[1..].Select(cell => float.Parse(cell, CultureInfo.InvariantCulture))]);
}
