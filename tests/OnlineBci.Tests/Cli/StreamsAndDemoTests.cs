using System.Text.Json.Nodes;

namespace OnlineBci.Tests.Cli;

public sealed class StreamsAndDemoTests
{
    [Fact]
    public void Streams_lists_a_simulated_amplifier_and_its_cues()
    {
        var name = OnlineBciProcess.UniqueName("eeg");
        using var amplifier = OnlineBciProcess.Start("simulate", "--name", name);
        amplifier.WaitForLog("Publishing");

        var streams = JsonNode.Parse(OnlineBciProcess.Run("streams", "--json").Succeeded().Output)!.AsArray();

        (string?, int, double, string?) Described(string wanted)
        {
            var stream = Assert.Single(streams, stream => (string?)stream!["name"] == wanted)!;
            return ((string?)stream["type"], (int)stream["channels"]!, (double)stream["rate"]!, (string?)stream["format"]);
        }

        Assert.Equal(("EEG", 74, 250.0, "float32"), Described(name));
        Assert.Equal(("Markers", 1, 0.0, "string"), Described($"{name}-Markers"));
    }

    [Fact]
    public void The_demo_shows_decisions_and_says_that_its_signal_is_simulated()
    {
        var demo = OnlineBciProcess.Run("demo", "--seconds", "3", "--output", OnlineBciProcess.UniqueName("bci")).Succeeded();

        Assert.Contains("The signal is simulated", demo.Output);
        Assert.Matches(@"\d\.\d s +(pause|rest|imagery) +(rest|imagery) +[█·]{20} [01]\.\d\d", demo.Output);
    }
}
