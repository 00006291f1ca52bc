using System.Text.Json.Nodes;
using OnlineBci.Core.Simulation;
using OnlineBci.Recordings;

namespace OnlineBci.Tests.Cli;

public sealed class EvaluateTests : IDisposable
{
    private static readonly string[] Cues = ["--mi", "mi", "--rest", "rest"];

    private readonly TempFolder _set = new();

    public void Dispose() => _set.Dispose();

    [Fact]
    public void Adapting_to_a_test_file_gives_the_decisions_of_decode()
    {
        string first = Record("first.edf", 1, 100), second = Record("second.edf", 2, 60), model = _set.File("model.json");
        OnlineBciProcess.Run(["calibrate", first, .. Cues, "--out", model]).Succeeded();
        var rows = OnlineBciProcess.Run(["decode", second, "--model", model, "--adapt", .. Cues]).Succeeded().Output
            .Split('\n').Select(line => line.Split(',')).ToArray();
        var llr = Array.IndexOf(rows[0], "llr");
        var llrs = (
            from trial in SimulatedRuns.Cues.Epochs([Recording.Open(second).Cues])
            from row in rows[1..].Select(row => Array.ConvertAll(row, double.Parse))
            where trial.Holds(row[0] - 1, row[0])
            select (trial.State, Llr: row[llr])).GroupBy(row => row.State, row => row.Llr).OrderBy(state => state.Key).ToArray();
        var auc = llrs[0].Average(rest => llrs[1].Average(imagery => imagery > rest ? 1.0 : 0));

        var evaluate = OnlineBciProcess.Run(["evaluate", _set.Path, "--test", second, "--adapt", .. Cues, "--json"]).Succeeded();

        Assert.Equal(auc, (double)Assert.Single(JsonNode.Parse(evaluate.Output)!["results"]!.AsArray())!["auc"]!, 1e-9);
    }

    [Fact]
    public void Texts_pick_each_subjects_files_and_take_them_out_of_the_calibration()
    {
        Record("A/day1.edf", 1, 100);
        var tested = Recording.Open(Record("A/day2.edf", 2, 40)).Cues;
        Record("A/pause.edf", 3, 20);
        Record("B/day1.edf", 4, 10);
        var page = _set.File("report.html");

        var evaluate = OnlineBciProcess.Run(
            ["evaluate", _set.Path, "--test", "day2", "--idle", "pause", .. Cues, "--json", "--report", page]).Succeeded();

        var json = JsonNode.Parse(evaluate.Output)!;
        Assert.Equal(tested.Count(cue => cue.Label == "mi"), (int)json["subjects"]![0]!["imagery_trials"]!);
        Assert.Contains("--test 'day2' matches no file", (string?)json["subjects"]![1]!["error"]);
        Assert.InRange((double)json["mean_idle_share_on"]!, 0.05, 0.95);
        Assert.Contains($"<td>{(double)json["mean_idle_share_on"]!:0.0%}</td>", File.ReadAllText(page));
    }

    [Fact]
    public void Flags_that_cannot_work_together_are_refused()
    {
        var file = Record("run.edf", 1, 10);

        OnlineBciProcess.Run(["evaluate", file, "--test", file, .. Cues]).Refused("both fit the model and test it");
        OnlineBciProcess.Run(["evaluate", _set.Path, "--test", "run", .. Cues]).Refused("No run is left");
        OnlineBciProcess.Run(["evaluate", file, "--idle", "absent.edf", .. Cues]).Refused("--idle", "absent.edf");
        OnlineBciProcess.Run(["evaluate", file, "--adapt", .. Cues]).Refused("--test");
    }

    private string Record(string name, int seed, int seconds)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(_set.File(name))!);
        return SimulatedPerson.Record(_set.File(name), seed, seconds, channels: 8);
    }
}
