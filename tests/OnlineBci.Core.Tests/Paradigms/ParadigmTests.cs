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
            [new(0, 0, 4, false), new Epoch(0, 5, 9, true)],
            new Paradigm([asked], ["rest"]).Trials([[new(0, "rest"), new(5, written)]]));

    [Fact]
    public void Commas_list_several_cues_and_a_trial_ends_with_its_duration_or_at_the_next() => Assert.Equal(
        [new(0, 0, 2, false), new(0, 5, 8, true), new Epoch(0, 8, 12, true)],
        new Paradigm(["T1,T2"], ["T0"]).Trials([[new(0, "T0", 2), new(5, "T1"), new(6, "beep"), new(8, "T2")]]));

    [Fact]
    public void A_missing_cue_lists_those_that_occur()
    {
        var error = Assert.Throws<InputException>(
            () => new Paradigm(["T1,T9"], ["T0"]).Trials([[new(0, "T0"), new(4, "T1"), new(8, "T0")]]));
        Assert.Contains("'T9' does not occur", error.Message);
        Assert.Contains("'T0' (2×), 'T1' (1×)", error.Message);
    }

    [Fact]
    public void A_cue_cannot_mean_both_states() =>
        Assert.Contains("both", Assert.Throws<InputException>(() => new Paradigm(["1"], ["1.0"]).Trials([[new(0, "1")]])).Message);
}
