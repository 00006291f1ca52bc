using System.Text.Json.Nodes;
using OnlineBci.Core.Signals;
using OnlineBci.Recordings;

namespace OnlineBci.Tests.Cli;

public sealed class BidsTests : IDisposable
{
    private static readonly string[] Flags = ["--mi", "left", "--rest", "2", "--detector", "paper"];

    private readonly TempFolder _set = new();

    // The events are inherited from the data set's folder, and the channels from the subject's.
    public BidsTests(SimulatedPerson person)
    {
        var trials = Recording.Open(person.Calibration).Cues.Where(cue => cue.Label is "mi" or "rest");
        File.WriteAllText(_set.File("dataset_description.json"), "{}");
        File.WriteAllLines(_set.File("task-mi_events.tsv"), [
            "onset\tduration\ttrial_type\tvalue",
            .. trials.Select(cue => $"{cue.Time}\t{cue.Duration}\t{(cue.Label == "mi" ? "left\t1" : "n/a\t2")}")]);
        File.WriteAllText(_set.File("task-other_events.tsv"), "onset\tduration\ttrial_type\n1\t1\twrong\n");
        Add(person.Calibration, "sub-01/ses-1/eeg/sub-01_ses-1_task-mi_eeg.edf");
        Add(person.Session, "sub-02/eeg/sub-02_task-mi_eeg.edf");
        Add(person.Session, "derivatives/sub-01/eeg/sub-01_task-mi_eeg.edf");
        var labels = person.Eeg.Channels.Select(channel => channel.Label).ToArray();
        File.WriteAllText(
            _set.File("sub-01/sub-01_channels.tsv"), $"Name\tType\tUnits\tStatus\n{labels[0]}\tEOG\tuV\tgood\n{labels[1]}\tEEG\tV\tBAD\n");
    }

    public void Dispose() => _set.Dispose();

    [Fact]
    public void A_subjects_folder_stands_for_its_run_with_the_inherited_sidecars()
    {
        var channels = Recording.Open(_set.File("sub-01")).Eeg().Layout;
        var calibrate = OnlineBciProcess.Run(["calibrate", _set.File("sub-01"), .. Flags, "--out", _set.File("model.json")]).Succeeded();

        Assert.Equal([ChannelKind.Eog, ChannelKind.Other, ChannelKind.Eeg], channels.Kinds()[..3]);
        Assert.Equal(channels.Channels[2].Unit, channels.Channels[1].Unit);
        Assert.Contains("14 channels", calibrate.Output);
    }

    [Fact]
    public void A_data_set_gives_a_row_for_each_subject_and_goes_on_past_one_that_fails()
    {
        var evaluate = OnlineBciProcess.Run(["evaluate", _set.Path, .. Flags, "--json"]).Succeeded();

        var subjects = JsonNode.Parse(evaluate.Output)!["subjects"]!.AsArray();
        Assert.Equal(["sub-01", "sub-02"], subjects.Select(subject => (string?)subject!["subject"]));
        Assert.InRange((int)subjects[0]!["imagery_trials"]!, 10, 20);
        Assert.Contains("trials", (string?)subjects[1]!["error"]);
        Assert.Contains("sub-02 (2 of 2)", evaluate.Log);
    }

    [Fact]
    public void Several_people_are_not_calibrated_as_one() =>
        Assert.Contains("holds 2 subjects", OnlineBciProcess.Run(["calibrate", _set.Path, .. Flags, "--out", _set.File("model.json")]).Log);

    private void Add(string source, string path)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(_set.File(path))!);
        File.Copy(source, _set.File(path));
    }
}
