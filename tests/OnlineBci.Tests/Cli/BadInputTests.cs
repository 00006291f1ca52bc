using OnlineBci.Core.Simulation;

namespace OnlineBci.Tests.Cli;

public sealed class BadInputTests(SimulatedPerson person) : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_missing_recording_is_named()
    {
        Calibrate("absent.edf").Refused("absent.edf", "Check the name");
        OnlineBciProcess.Run("decode", "absent.edf", "--model", person.Model).Refused("absent.edf", "Check the name");
        OnlineBciProcess.Run("replay", "absent.edf").Refused("absent.edf", "Check the name");
    }

    [Theory]
    [InlineData(0)]
    [InlineData(300)]
    public void A_recording_cut_short_in_its_header_is_refused(int bytes) =>
        Calibrate(FirstBytes(person.Session, bytes)).Refused("cut-session.edf", "again");

    [Fact]
    public void A_missing_model_is_named()
    {
        OnlineBciProcess.Run("decode", person.Session, "--model", "absent.json").Refused("absent.json", "`calibrate`");
        OnlineBciProcess.Run("run", "--model", "absent.json").Refused("absent.json", "`calibrate`");
    }

    [Fact]
    public void A_damaged_model_is_refused()
    {
        var model = FirstBytes(person.Model, 500);

        OnlineBciProcess.Run("decode", person.Session, "--model", model).Refused(model, "alibrate");
        OnlineBciProcess.Run("run", "--model", model).Refused(model, "alibrate");
    }

    [Fact]
    public void A_cue_that_does_not_occur_is_answered_with_those_that_do() =>
        Calibrate(person.Calibration, imagery: "left").Refused("'left' does not occur", "'mi' (", "'rest' (");

    [Fact]
    public void Too_few_trials_leave_the_older_model_as_it_was()
    {
        File.WriteAllText(_folder.File("model.json"), "older");

        Calibrate(person.Session).Refused("usable imagery trials", "Add recordings");

        Assert.Equal("older", File.ReadAllText(_folder.File("model.json")));
    }

    [Theory]
    [InlineData("--out")]
    [InlineData("--report")]
    public void No_result_replaces_a_recording(string flag)
    {
        var other = new FileInfo(person.Session).CopyTo(_folder.File("other.EDF")).FullName;
        string[] target = flag == "--out" ? [flag, other] : [flag, other, "--out", _folder.File("model.json")];

        OnlineBciProcess.Run(["calibrate", person.Calibration, "--mi", "mi", "--rest", "rest", .. target]).Refused("would be lost");

        Assert.Equal(File.ReadAllBytes(person.Session), File.ReadAllBytes(other));
    }

    [Fact]
    public void A_recording_that_is_given_twice_counts_once()
    {
        var copy = new FileInfo(person.Calibration).CopyTo(_folder.File("copy.edf")).FullName;
        string[] flags = ["--mi", "mi", "--rest", "rest", "--detector", "paper", "--out", _folder.File("model.json")];

        var printed = OnlineBciProcess.Run(["calibrate", person.Calibration, person.Session, copy, .. flags]).Succeeded().Output;

        Assert.Contains("copy.edf", Assert.Single(printed.Split('\n'), line => line.Contains("count once")));
    }

    [Fact]
    public void The_channels_that_a_recording_lacks_are_named()
    {
        static IEnumerable<string> Labels(int count) => new EegSimulator(count).Layout.Channels.Select(channel => channel.Label);
        var recording = SimulatedPerson.Record(_folder.File("few.edf"), seed: 3, seconds: 5, channels: 8);

        OnlineBciProcess.Run("decode", recording, "--model", person.Model, "--out", _folder.File("rows.csv"))
            .Refused(["lacks", .. Labels(SimulatedPerson.Channels).Except(Labels(8))]);

        Assert.False(File.Exists(_folder.File("rows.csv")));
    }

    [Theory]
    [InlineData("run --backend fast", "auto, liblsl, managed")]
    [InlineData("run --modle m.json", "online-bci run --help")]
    [InlineData("simulate --seconds 1 --out x.edf", "End its name with .xdf")]
    [InlineData("simulate --channels 3", "4 to 256")]
    [InlineData("simulate --speed 0", "give a number from")]
    [InlineData("demo --seconds soon", "give a number from")]
    public void An_impossible_flag_is_answered_with_what_is_possible(string commandLine, string cure) =>
        OnlineBciProcess.Run(commandLine.Split(' ')).Refused(cure);

    [Theory]
    [InlineData("Calibration__HopSeconds", "5", "up to the window")]
    [InlineData("Calibration__WindowSeconds", "long", "give a number")]
    [InlineData("Ouptut", "Decisions", "Did you mean Output?")]
    public void An_impossible_setting_is_answered_with_what_is_possible(string name, string value, string cure) =>
        Calibrate(person.Calibration, "mi", ($"ONLINEBCI_{name}", value)).Refused(cure);

    private Outcome Calibrate(string recording, string imagery = "mi", params (string, string)[] environment) =>
        OnlineBciProcess.Run(
            ["calibrate", recording, "--mi", imagery, "--rest", "rest", "--out", _folder.File("model.json")], environment);

    private string FirstBytes(string source, int count)
    {
        var path = _folder.File($"cut-{Path.GetFileName(source)}");
        File.WriteAllBytes(path, File.ReadAllBytes(source)[..count]);
        return path;
    }
}
