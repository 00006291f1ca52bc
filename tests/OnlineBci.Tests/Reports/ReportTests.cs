using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using OnlineBci.Core.Studies;
using OnlineBci.Reports;

namespace OnlineBci.Tests.Reports;

public sealed partial class ReportTests(SimulatedPerson person) : IDisposable
{
    private static readonly string[] Cues = ["--mi", "mi", "--rest", "rest"];
    private readonly TempFolder _folder = new();

    private string Page => _folder.File("report.html");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Calibrate_writes_a_self_contained_page_with_its_scores_inside_and_beside_it()
    {
        OnlineBciProcess.Run(["calibrate", person.Calibration, .. Cues, "--out", _folder.File("m.json"), "--report", Page]).Succeeded();

        var (page, csv) = (File.ReadAllText(Page), File.ReadAllText(_folder.File("report.scores.csv")));
        Assert.All(["Verdict: ", "ROC", "Cumulative fitted J", "after the cue", "Scalp map"], part => Assert.Contains(part, page));
        Assert.DoesNotMatch("<script|https?:|url\\(|NaN<|\"NaN", page);
        Assert.Equal(csv, Encoding.UTF8.GetString(Convert.FromBase64String(Download().Match(page).Groups[1].Value)));
        Assert.Equal(1 + (SimulatedPerson.Channels * (SimulatedPerson.Channels + 1)), csv.Count(c => c == '\n'));
    }

    [Fact]
    public void Evaluate_s_page_has_a_row_for_each_result()
    {
        var outcome = OnlineBciProcess.Run(["evaluate", person.Calibration, .. Cues, "--json", "--report", Page]).Succeeded();

        var page = File.ReadAllText(Page);
        Assert.All(JsonNode.Parse(outcome.Output)!["results"]!.AsArray(), row =>
            Assert.Contains($">{Html.Escape((string)row!["name"]!)}</td><td>{(double)row["auc"]!:0.000}</td>", page));
    }

    [Fact]
    public void The_learning_curve_is_in_the_json_and_on_the_page()
    {
        var files = Enumerable.Range(1, 2).Select(seed => SimulatedPerson.Record(_folder.File($"{seed}.edf"), seed, 80, channels: 8));
        var outcome = OnlineBciProcess.Run(["evaluate", .. files, .. Cues, "--json", "--learning-curve", "--report", Page]).Succeeded();

        var page = File.ReadAllText(Page);
        var curve = JsonNode.Parse(outcome.Output)!["learning_curve"]!.AsArray();
        Assert.Equal(5, (int)curve[0]!["trials"]!);
        Assert.All(curve, point => Assert.Contains($">{point!["trials"]}</td><td>{(double)point["auc"]!:0.000}</td>", page));
        Assert.Contains("aria-label=\"Learning curve\"", page);
    }

    [Fact]
    public void A_report_that_cannot_be_written_is_refused_before_a_model_is_fitted()
    {
        var model = _folder.File("m.json");
        string[] calibrate = ["calibrate", person.Calibration, .. Cues, "--out", model, "--report"];

        OnlineBciProcess.Run([.. calibrate, _folder.File("absent/r.html")]).Refused("folder does not exist");
        OnlineBciProcess.Run([.. calibrate, model]).Refused("replace the model");
        OnlineBciProcess.Run([.. calibrate, person.Calibration]).Refused("also an input");
        Assert.False(File.Exists(model));
    }

    [Fact]
    public void Study_trials_takes_a_folder_as_a_subject_and_passes_over_its_notes()
    {
        var subject = Directory.CreateDirectory(_folder.File("A&B")).FullName;
        File.Copy(person.Calibration, Path.Combine(subject, "run.EDF"));
        File.WriteAllText(Path.Combine(subject, "notes.txt"), "Slept badly.");

        var outcome = OnlineBciProcess.Run(["study", "trials", subject, .. Cues, "--json", "--report", Page]).Succeeded();

        var study = JsonNode.Parse(outcome.Output)!;
        Assert.Equal("A&B", (string?)study["subjects"]![0]!["name"]);
        Assert.Equal(["ALL", "L", "H", "L∪H"], study["mean"]!["in_band"]!.AsArray().Select(one => (string?)one!["subspace"]));
        Assert.Contains("<h2>A&amp;B</h2>", File.ReadAllText(Page));
        OnlineBciProcess.Run(["study", "trials", _folder.File("absent"), .. Cues]).Refused("no folder");
    }

    [Fact]
    public void Study_synthetic_follows_its_sizes()
    {
        var outcome = OnlineBciProcess.Run("study", "synthetic", "--trials", "7", "--json", "--report", Page).Succeeded();

        Assert.Equal(7, JsonNode.Parse(outcome.Output)!["levels"]![3]!["distances"]![0]!["trials"]!.AsArray().Count);
        Assert.Contains("7 trials a state", File.ReadAllText(Page));
        OnlineBciProcess.Run("study", "synthetic", "--nodes", "20.5").Refused("whole number");
    }

    [Theory]
    [InlineData("C3", "\"C3\"")]
    [InlineData("a,\"b\"\n", "\"a,\"\"b\"\" \"")]
    [InlineData("=1+1", "\"'=1+1\"")]
    [InlineData("+1", "\"'+1\"")]
    [InlineData("-A1", "\"'-A1\"")]
    [InlineData("\t@x", "\"' @x\"")]
    public void A_label_stays_text_in_a_spreadsheet(string label, string cell) => Assert.Equal(cell, ScoresCsv.Text(label));

    [Fact]
    public void A_label_stays_text_on_a_map()
    {
        var fit = new FittedJ([6], [1, 2, 3]);

        var map = ScalpMap.Pair([new Separation(Subspace.All, fit, fit, 0, 0.5)], ["<b>x", "C3"]);

        Assert.DoesNotContain("<b>", map);
        Assert.Contains(">&lt;b&gt;x</text>", map);
    }

    [Fact]
    public void Known_channels_lie_on_the_head_and_others_apart_on_a_circle_around_it()
    {
        var places = ScalpMap.Places(["C3", "one", "two"]);

        Assert.Equal(-0.4, places["C3"].X, 1e-9);
        Assert.All(["one", "two"], label => Assert.True(double.Hypot(places[label].X, places[label].Y) > 1));
        Assert.NotEqual(places["one"], places["two"]);
    }

    [GeneratedRegex("base64,([^\"]*)\"")]
    private static partial Regex Download();
}
