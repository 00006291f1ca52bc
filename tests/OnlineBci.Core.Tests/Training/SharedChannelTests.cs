using OnlineBci.Core.Signals;
using OnlineBci.Core.Simulation;
using OnlineBci.Core.Training;

namespace OnlineBci.Core.Tests.Training;

public sealed class SharedChannelTests
{
    private static readonly string[] Cap = ["C3", "Cz", "C4", "P3", "Pz", "P4"];

    [Theory]
    [InlineData("uV", "mm/s", 6)]
    [InlineData("microvolts", "N", 6)]
    [InlineData("", "g", 6)]
    [InlineData("counts", "deg", 6)]
    [InlineData("a.u.", "%", 6)]
    [InlineData("ÂµV", "px", 6)]
    [InlineData("uV", "furlongs", 6)]
    [InlineData("ticks", "m/s^2", 6)]
    [InlineData("mm", "px", 6)]
    [InlineData("uV", "", 8)]
    [InlineData("uV", "unknown", 8)]
    [InlineData("uV", "n/a", 8)]
    [InlineData("uV", "raw", 8)]
    [InlineData("ticks", "ticks", 8)]
    [InlineData("mm", "mm", 8)]
    public void A_unit_that_is_no_voltage_is_no_EEG_unless_the_cap_has_it(string capUnit, string otherUnit, int eeg)
    {
        SignalChannel[] channels = [.. Cap.Select(label => new SignalChannel(label, capUnit)), new("x", otherUnit), new("Fz", otherUnit)];
        channels[^1] = otherUnit == "N" ? channels[^1] : channels[^1] with { Label = "y" };
        Assert.Equal(Enumerable.Range(0, eeg), new SignalLayout(channels, 250).ChannelsOf(ChannelKind.Eeg));
    }

    [Theory]
    [InlineData(0, 5)]
    [InlineData(5, 0)]
    public void Runs_are_fitted_on_the_channels_that_they_share(int first, int second)
    {
        EegRun[] runs = [Without(first), Without(second)];
        Assert.Equal(["Cz", "C4", "P3", "Pz"], ChannelSurvey.Choose(runs, new()).Channels);
        Assert.All(["run 0 lacks C3", "run 5 lacks P4"], part => Assert.Contains(part, new ChannelChoice(runs, new()).Remark));
        Assert.Null(new ChannelChoice(runs, new() { Exclude = "C3,P4" }).Remark);
    }

    [Fact]
    public void Too_few_shared_channels_are_refused_with_what_each_run_lacks() => Assert.Contains(
        "run 2 lacks C4", Assert.Throws<InputException>(() => ChannelSurvey.Choose([Without(0), Without(1), Without(2)], new())).Message);

    private static EegRun Without(int channel) => SimulatedRuns.Record(new EegSimulator(5, seed: 1), seed: 1, seconds: 20) with
    {
        Name = $"run {channel}",
        Layout = new([.. Cap.Where((_, i) => i != channel).Select(label => new SignalChannel(label, "uV"))], 250),
    };
}
