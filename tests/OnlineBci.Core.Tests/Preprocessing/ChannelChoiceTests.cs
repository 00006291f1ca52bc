using OnlineBci.Core.Models;
using OnlineBci.Core.Settings;
using OnlineBci.Core.Signals;
using OnlineBci.Core.Simulation;
using OnlineBci.Core.Training;

namespace OnlineBci.Core.Tests.Preprocessing;

public class ChannelChoiceTests
{
    private static readonly SignalLayout Layout = new(
        [.. "Trig1,EEG C3-Ref,T3,Cz.,EX1,Pz".Split(',').Select(label => new SignalChannel(label))], 250);

    [Theory]
    [InlineData(null, null, "EEG C3-Ref,T3,Cz.,Pz")]
    [InlineData("", "t7, CZ", "EEG C3-Ref,Pz")]
    [InlineData("pz,EX1,c3,C3,", "Pz", "EEG C3-Ref,EX1")]
    public void Channels_are_chosen_by_any_spelling(string? channels, string? exclude, string expected) =>
        Assert.Equal(
            expected.Split(','),
            new ChannelChoice([EegRun.Of("run", Layout, [], [])], new() { Channels = channels, Exclude = exclude }).Shared);

    [Fact]
    public void An_unknown_name_is_refused_with_the_names_there_are() =>
        Assert.Equal(
            "--exclude names C9, which the signal lacks. Choose from these: Trig1, EEG C3-Ref, T3, Cz., EX1, Pz.",
            Assert.Throws<InputException>(
                () => new ChannelChoice([EegRun.Of("run", Layout, [], [])], new() { Exclude = "Pz,C9" })).Message);

    [Fact]
    public void An_unlabelled_signal_may_have_the_channels_of_the_calibration_or_of_the_model()
    {
        var run = Take.Of(120).Declaring(channel => channel.Label == "C4" ? channel with { Label = "AUX" } : channel).AsRun();
        var data = Calibrator.Prepare([run], SimulatedRuns.Cues, new() { Exclude = "C3", Detector = DetectorKind.Graph });
        var model = Calibrator.Fit(data).Model;
        int[] Picks(int count) => model.Content.Montage.FindIn(new([.. Enumerable.Repeat(new SignalChannel(""), count)], 250));

        Assert.Contains("Left out as not EEG: AUX.", CalibrationRemarks.Of([run], data, model));
        Assert.Equal(model.Content.Montage.FindIn(run.Layout), Picks(8));
        Assert.Equal([0, 1, 2, 3, 4, 5], Picks(6));
        Assert.Contains("with 8, of which it uses 6", Assert.Throws<InputException>(() => Picks(7)).Message);
    }
}
