using System.Text.Json.Nodes;

namespace OnlineBci.Tests.Cli;

public class InspectTests
{
    [Fact]
    public void Every_file_of_another_program_gives_the_values_that_Python_reads()
    {
        var files = JsonNode.Parse(File.ReadAllText(Shared.Require("data/formats/expected.json")))!.AsObject();
        Assert.NotEmpty(files);
        Assert.All(files, file =>
        {
            var (found, first) = (Inspect(Shared.Require($"data/formats/{file.Key}")), file.Value!["first_channel"]!);
            var stream = found["streams"]!.AsArray()
                .First(s => first["stream"] is null || (string?)s!["name"] == (string?)first["stream"])!;
            var channel = stream["channels"]![0]!;
            void Near(string figure, JsonNode where) =>
                Assert.Equal((double)first[figure]!, (double)where[figure]!, Math.Abs((double)first[figure]!) * 1e-6);

            Assert.True(first["label"] is null || (string?)first["label"] == (string?)channel["label"]);
            Assert.Equal((long)first["samples"]!, (long)stream["samples"]!);
            Near("rate", stream);
            Near("mean", channel);
            Near("std", channel);
            if (file.Value["text_markers"] is { } markers)
            {
                Assert.Equal((int)markers, found["markers"]!.AsObject().Sum(marker => (int)marker.Value!));
            }
        });
    }

    [Fact]
    public void A_file_without_EEG_is_shown_with_its_gaps_markers_and_trigger_codes()
    {
        using var folder = new TempFolder();
        var path = folder.File("run.edf");
        EdfFixture.Write(path, ["Trigger"], 2, [0, 3, 0, 3], [(0.5, 0, "[go]")], recordOnsets: [0, 9]);
        var found = Inspect(path);
        Assert.Equal((1, 2), ((int)found["markers"]!["[go]"]!, (int)found["triggers"]!["3"]!));
        Assert.Equal("trigger", (string?)found["streams"]![0]!["channels"]![0]!["kind"]);
        var table = OnlineBciProcess.Run("inspect", path).Succeeded().Output;
        Assert.Matches(@"(?s)4 samples, 10 s, gaps: 1.*Trigger +trigger.*\[go\] +1.* 3 +2", table);
    }

    [Fact]
    public void One_events_file_cannot_serve_several_recordings()
    {
        using var folder = new TempFolder();
        string[] runs = [folder.File("a.edf"), folder.File("b.edf")];
        Array.ForEach(runs, run => EdfFixture.Write(run, ["C3"], 2, [0, 1], []));
        File.WriteAllText(folder.File("e.tsv"), "onset\tduration\ttrial_type\n0\t1\tmi\n");
        OnlineBciProcess.Run(["evaluate", .. runs, "--mi", "mi", "--rest", "rest", "--events", folder.File("e.tsv")])
            .Refused("one recording");
    }

    private static JsonNode Inspect(string path) => JsonNode.Parse(OnlineBciProcess.Run("inspect", path, "--json").Succeeded().Output)!;
}
