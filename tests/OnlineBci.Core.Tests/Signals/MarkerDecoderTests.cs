using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Tests.Signals;

public sealed class MarkerDecoderTests
{
    [Fact]
    public void Each_sample_of_an_irregular_stream_is_a_cue_even_if_it_repeats() =>
        Assert.Equal([new(0, "770"), new(1, "770"), new(2, "0"), new Cue(3, "0.1")], Decode([""], 0, "Markers", [770], [770], [0], [0.1f]));

    [Fact]
    public void A_channel_for_each_label_carries_the_duration() =>
        Assert.Equal([new(0, "rest", 4), new Cue(1, "mi")], Decode(["mi", "rest"], 0, "annotations", [0, 4], [-1, 0]));

    [Fact]
    public void A_trigger_line_gives_a_cue_at_each_new_code_and_may_idle_at_minus_one() =>
        Assert.Equal([new(1, "3"), new(4, "3"), new Cue(5, "7")], Decode(["Trigger"], 500, "Markers", [-1], [3], [3], [-1], [3], [7], [0]));

    [Fact]
    public void Only_the_low_16_bits_of_Status_are_the_trigger() =>
        Assert.Equal([new Cue(2, "258")], Decode(["Status"], 500, "", [0x100000], [0x1C0000], [0x1C0102], [-0x700000 + 0x102], [-1]));

    private static List<Cue> Decode(string[] labels, double rate, string type, params double[][] samples)
    {
        var decoder = new MarkerDecoder(new([.. labels.Select(label => new SignalChannel(label))], rate), type);
        var cues = new List<Cue>();
        foreach (var (time, sample) in samples.Index())
        {
            decoder.Decode(sample, time, cues);
        }

        return cues;
    }
}
