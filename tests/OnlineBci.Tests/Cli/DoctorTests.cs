using System.Text.Json.Nodes;
using OnlineBci.Diagnosis;
using OnlineBci.Lsl;

namespace OnlineBci.Tests.Cli;

public sealed class DoctorTests
{
    private static readonly StreamInfo Eeg = new("amp", "EEG", 8, 100, ChannelFormat.Float32);

    [Theory]
    [OnBothBackends]
    public void It_measures_the_streams_of_its_session(BackendKind kind)
    {
        using var folder = new TempFolder();
        var session = OnlineBciProcess.UniqueName("room");
        var settings = Settings(folder, $"[lab] ; ours\nSessionID = {session}");
        using var amplifier = OnlineBciProcess.Start(["simulate", "--name", "amp", "--channels", "8"], settings);
        amplifier.WaitForLog("Publishing");

        var doctor = OnlineBciProcess.Run(["doctor", "--json", "--seconds", "1", "--backend", $"{Backends.Require(kind)}"], settings);

        var report = JsonNode.Parse(doctor.Output)!;
        Assert.Equal((session, settings.Value), ((string)report["session_id"]!, (string)report["config_file"]!));
        var eeg = Assert.Single(report["streams"]!.AsArray(), stream => (string?)stream!["name"] == "amp")!;
        Assert.True((bool)eeg["flows"]!);
        Assert.Equal(250, (double)eeg["stamp_rate"]!, 1.0);
        Assert.Equal(0, (double)eeg["clock_offset"]!, 0.1);
    }

    [Fact]
    public void It_and_the_other_commands_say_why_liblsl_discards_the_file()
    {
        const string Cure = "Line 2 is an indented comment. Move its ';' to the start of the line.";
        using var folder = new TempFolder();
        var settings = Settings(folder, "[lab]\n ; ours\nSessionID = a");
        using var service = OnlineBciProcess.Start(
            ["run", "--stream", OnlineBciProcess.UniqueName("eeg"), "--output", OnlineBciProcess.UniqueName("bci"), "--urls",
                "http://127.0.0.1:0"], settings);
        service.WaitForLog(Cure);
        Assert.Contains(Cure, OnlineBciProcess.Run(["streams", "--seconds", "0.1"], settings).Succeeded().Log);

        // A session of its own keeps it from reading the streams of other tests.
        Directory.CreateDirectory(folder.File("lsl_api"));
        File.WriteAllText(folder.File("lsl_api/lsl_api.cfg"), $"[lab]\nSessionID = {Guid.NewGuid()}");
        var doctor = OnlineBciProcess.Run(["doctor"], settings, ("HOME", folder.Path));
        Assert.Equal(1, doctor.ExitCode);
        Assert.Contains(Cure, doctor.Output);
        Assert.Contains("No stream is visible", doctor.Output);
    }

    [Theory]
    [InlineData(100, 100, 0, 3, null)]
    [InlineData(80, 80, 0, 3, "its stamps give 80 Hz")]
    [InlineData(100, 50, 0, 6, "50 samples arrive a second")]
    [InlineData(100, 100, 50, 3, "50.0 s ahead of")]
    [InlineData(100, 100, 0, 5, "sent nothing for 2.0 s")]
    public void Each_fault_of_timing_is_one_trouble(double stampRate, double arrivalRate, double lead, double end, string? trouble)
    {
        var reading = new StreamReading(Eeg) { ClockOffset = -600 };
        for (var i = 0; i < 300; i++)
        {
            reading.Add([600 + lead + (i / stampRate)], i / arrivalRate);
        }

        var troubles = reading.Troubles(0, end).ToList();
        Assert.Equal(trouble is null ? 0 : 1, troubles.Count);
        Assert.All(troubles, found => Assert.Contains(trouble!, found));
    }

    [Fact]
    public void Jitter_is_the_standard_deviation_of_the_steps()
    {
        var reading = new StreamReading(Eeg);
        reading.Add([0, 0.008, 0.018, 0.030], 1);
        Assert.Equal(0.002, reading.Jitter!.Value, 1e-12);
        Assert.Contains("clock probe", Assert.Single(reading.Troubles(0, 1)));
    }

    private static (string Name, string Value) Settings(TempFolder folder, string text)
    {
        File.WriteAllText(folder.File("lab.cfg"), text);
        return ("LSLAPICFG", folder.File("lab.cfg"));
    }
}
