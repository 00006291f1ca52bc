using OnlineBci.Core.Paradigms;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Tests.Paradigms;

/// <summary>Eight trials, 10 s apart, as different labs cue them.</summary>
public sealed class LabCueTests
{
    private static readonly bool[] IsImagery = [true, false, false, true, false, true, true, false];
    private static readonly Paradigm Words = new(["mi"], ["rest"]);
    private static readonly Epoch[] Expected =
        [.. IsImagery.Select((imagery, i) => new Epoch(0, 10 * i, (10 * i) + 4, imagery ? MentalState.Imagery : MentalState.Rest))];

    [Theory]
    [InlineData("BAD_movement")]
    [InlineData("bad blink")]
    [InlineData("Bad Interval/Userdefined")]
    public void Trials_that_overlap_a_bad_span_are_left_out_and_counted(string label)
    {
        Cue[] cues = [.. Trials("Stimuli"), new(3.5, label, 7), new(24, label, 6), new(42, label)];
        var paradigm = Words with { Markers = "Stimuli" };

        Assert.Equal([20, 30, 50, 60, 70], paradigm.Epochs([cues]).Select(epoch => epoch.Start));
        Assert.Contains("3 trial(s) overlap", Assert.Single(paradigm.Warnings([Run(cues)])));
        Assert.Equal(2, paradigm.CountEpochs(cues, MentalState.Rest, 100));
    }

    [Theory]
    [InlineData("0,4", 0, 4)]
    [InlineData("2, 6.5", 2, 6.5)]
    [InlineData("-3,1", -3, 1)]
    public void An_interval_places_the_trial_whatever_the_cue_lasts(string text, double start, double end) => Assert.Equal(
        Expected.Select(epoch => epoch with { Start = epoch.Start + start, End = epoch.Start + end }),
        (Words with { Interval = TrialInterval.Parse(text) }).Epochs([[.. Trials().Select(cue => cue with { Duration = 1.25 })]]));

    [Theory]
    [InlineData("4")]
    [InlineData("4,0")]
    [InlineData("0,5,4")]
    [InlineData("0,NaN")]
    public void Other_texts_are_no_interval(string text) => Assert.Null(TrialInterval.Parse(text));

    [Fact]
    public void Streams_that_share_cues_are_named_unless_one_is_picked()
    {
        Cue[] cues = [.. Trials("Keyboard", delay: 6).Take(3), .. Trials("Stimuli")];

        Assert.Matches("'Stimuli'.*'Keyboard'.*--markers", Assert.Throws<InputException>(() => Words.Epochs([cues])).Message);
        Assert.Equal(Expected, (Words with { Markers = "stimuli" }).Epochs([cues]));
        Assert.Contains("'Keyboard'", Assert.Throws<InputException>(() => (Words with { Markers = "Mouse" }).Epochs([cues])).Message);
    }

    [Fact]
    public void Streams_that_repeat_or_complete_each_other_are_no_conflict()
    {
        Assert.Equal(Expected, Words.Epochs([[.. Trials("Stimuli"), .. Trials("Status", delay: 0.02).Skip(1)]]));
        Assert.Equal(Expected, Words.Epochs([[.. Trials().Select(cue => cue with { Source = new(cue.Label) })]]));
    }

    [Theory]
    [InlineData(0, "")]
    [InlineData(1, "")]
    [InlineData(2, "MarkerValue")]
    [InlineData(3, "a")]
    public void The_code_is_found_among_a_time_a_counter_and_a_block_number_that_pass_through_it(int place, string channel)
    {
        var decoder = new MarkerDecoder(new([.. Enumerable.Repeat(new SignalChannel(channel), 4)], 0), "Markers");
        var cues = new List<Cue>();
        foreach (var (i, imagery) in IsImagery.Index())
        {
            List<double> numbers = [i * 0.5, i + 1, 1 + (i / 4)];
            numbers.Insert(place, imagery ? 1 : 2);
            decoder.Decode([.. numbers], 10 * i, cues);
        }

        Assert.Equal(Expected, new Paradigm(["1"], ["2"]).Epochs([cues]));
        Assert.Throws<InputException>(() => new Paradigm(["5"], ["6"]).Epochs([cues]));
    }

    [Fact]
    public void A_star_stands_for_any_text() => Assert.Equal(
        Expected,
        new Paradigm(["*\"mi\"*"], ["{*, \"task\": \"rest\"}"])
            .Epochs([[.. Trials().Select((cue, i) => cue with { Label = $"{{\"trial\": {i}, \"task\": \"{cue.Label}\"}}" })]]));

    [Theory]
    [InlineData("start", "end", 1)]
    [InlineData("beep", "pause", 2)]
    public void A_labs_own_words_around_its_trials_drop_none(string before, string after, int every) => Assert.Equal(Expected, Words.Epochs(
    [
        [
            new(-5, "start"),
            .. Trials()
                .SelectMany<Cue, Cue>((cue, i) => (i + 1) % every > 0 ? [cue] : [new(cue.Time - 1, before), cue, new(cue.Time + 6, after)]),
        ],
    ]));

    [Fact]
    public void A_pause_after_every_trial_shortens_none_where_only_one_state_has_the_pages_word() => Assert.Equal(
        Expected,
        new Paradigm(["left"], ["rest"]).Epochs(
            [[new(-5, "start"),
                .. Trials().SelectMany<Cue, Cue>(cue => [new(cue.Time, cue.Label.Replace("mi", "left")), new(cue.Time + 2, "pause")])]]));

    [Fact]
    public void A_code_that_shows_while_a_ports_bits_change_is_no_cue_but_a_pulse_of_one_sample_is()
    {
        var line = new TriggerChannel(new("Trigger"));
        double[] samples = [0, 1, 3, 3, 2, 0, 0, 1, 0, 5, 5, 7, 6, 6, 0];

        Assert.Equal(
            [new(2 / 256.0, "3"), new(7 / 256.0, "1"), new(9 / 256.0, "5"), new Cue(12 / 256.0, "6")],
            samples.Select((value, i) => line.Take(value, i / 256.0)).OfType<Cue>());
    }

    private static IEnumerable<Cue> Trials(string stream = "Cues", double delay = 0) =>
        IsImagery.Select((imagery, i) => new Cue((10 * i) + delay, imagery ? "mi" : "rest") { Source = new(stream) });

    private static EegRun Run(Cue[] cues) => EegRun.Of("run", new([new("C3")], 100), [], cues);
}
