using OnlineBci.Core.Paradigms;

namespace OnlineBci.Core.Tests.Paradigms;

public class ParadigmTests
{
    [Theory]
    [InlineData("1", "1.000000")]
    [InlineData("S1", "S  1")]
    [InlineData("S  1", "Stimulus/S  1")]
    [InlineData("LEFT", "left")]
    [InlineData("mi,2,1,0.5", "mi,2,1,0.5")]
    public void A_cue_is_found_however_it_is_spelled(string asked, string written) =>
        Assert.Equal(
            [new(0, 0, 4, MentalState.Rest), new Epoch(0, 5, 9, MentalState.Imagery)],
            new Paradigm([asked], ["rest"]).Epochs([[new(0, "rest"), new(5, written)]]));

    [Fact]
    public void Commas_list_several_cues_and_a_trial_ends_with_its_duration_or_at_the_next() => Assert.Equal(
        [new(0, 0, 2, MentalState.Rest), new(0, 5, 8, MentalState.Imagery), new Epoch(0, 8, 12, MentalState.Imagery)],
        new Paradigm(["T1,T2"], ["T0"]).Epochs([[new(0, "T0", 2), new(5, "T1"), new(6, "beep"), new(8, "T2")]]));

    [Fact]
    public void A_trial_of_a_guided_run_lasts_until_its_pause_and_one_without_a_pause_is_dropped() => Assert.Equal(
        [new(0, 1, 6, MentalState.Imagery), new Epoch(0, 8, 11, MentalState.Rest)],
        new Paradigm(["mi"], ["rest"])
            .Epochs([[new(0, "start"), new(1, "mi"), new(6, "pause"), new(8, "rest"), new(11, "pause"), new(13, "mi"), new(14, "end")]]));

    [Theory]
    [InlineData("mi", "rest")]
    [InlineData("left", "idle")]
    public void A_labs_own_start_pause_and_end_change_no_trial(string imagery, string rest) => Assert.Equal(
        [5, 11, 17, 64],
        new Paradigm([imagery], [rest])
            .Epochs([[new(0, "start"), new(1, imagery), new(7, rest), new(13, imagery), new(30, "pause"), new(60, rest), new(70, "end")]])
            .Select(epoch => epoch.End));

    [Fact]
    public void A_missing_cue_lists_those_that_occur()
    {
        var error = Assert.Throws<InputException>(
            () => new Paradigm(["T1,T9"], ["T0"]).Epochs([[new(0, "T0"), new(4, "T1"), new(8, "T0")]]));
        Assert.Contains("'T9' does not occur", error.Message);
        Assert.Contains("'T0' (2×), 'T1' (1×)", error.Message);
    }

    [Fact]
    public void A_cue_cannot_mean_both_states() =>
        Assert.Contains("both", Assert.Throws<InputException>(() => new Paradigm(["1"], ["1.0"]).Epochs([[new(0, "1")]])).Message);
}
