using CsCheck;
using OnlineBci.Core.Detection;
using OnlineBci.Core.Signals;
using OnlineBci.Core.Simulation;

namespace OnlineBci.Core.Tests.Detection;

public class DecoderTests
{
    [Theory]
    [InlineData(250)]
    [InlineData(512)]
    public void Chunking_never_changes_a_decision(double rate)
    {
        var (layout, samples) = Signal(8, rate, 6);
        var whole = new Decoder(TestModels.Small, layout).Decode(samples);
        Assert.Equal(11, whole.Count(decision => decision.IsDecided));

        Seeded.ForAll(Gen.OneOf(Gen.Int[0, 3], Gen.Int[0, 400]).Array[0, 60], 40, sizes =>
        {
            var (decoder, decisions, at) = (new Decoder(TestModels.Small, layout), new List<Decision>(), 0);
            foreach (var size in sizes)
            {
                var end = Math.Min(at + (8 * size), samples.Length);
                decisions.AddRange(decoder.Decode(samples.AsSpan(at..end)));
                at = end;
            }

            Assert.Equal(whole, decisions.Concat(decoder.Decode(samples.AsSpan(at))));
        });
    }

    [Fact]
    public void A_reset_decoder_decides_like_a_new_one()
    {
        var (layout, samples) = Signal(8, 512, 4.3);
        var decoder = new Decoder(TestModels.Small, layout);
        var first = decoder.Decode(samples);
        decoder.Reset();
        Assert.Equal(first, decoder.Decode(samples));
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void NaN_flags_its_windows_and_decoding_recovers(double fault)
    {
        var (layout, samples) = Signal(8, 250, 20);
        var clean = new Decoder(TestModels.Small, layout).Decode(samples);
        samples.AsSpan(8 * 1300, 8 * 25).Fill(fault);
        var decisions = new Decoder(TestModels.Small, layout).Decode(samples);

        Assert.Equal(clean.Take(10), decisions.Take(10));
        Assert.Equal([5.5, 6, 6.5], decisions.Where(decision => decision.Quality == Quality.Artifact).Select(decision => decision.Time));
        Assert.All(decisions, decision => Assert.True(double.IsFinite(decision.Llr) && (decision.IsDecided || !decision.Imagery)));
        Close.Equal(clean.TakeLast(5).Select(decision => decision.Llr), decisions.TakeLast(5).Select(decision => decision.Llr), 1e-6);
    }

    [Theory]
    [InlineData(4)]
    [InlineData(256)]
    public void The_smallest_and_the_largest_cap_decode(int channels)
    {
        var (layout, samples) = Signal(channels, 250, 4);
        var model = TestModels.Calibrate(channels, seconds: 90);
        Decision[] decisions = [.. new Decoder(model, layout).Decode(samples).Where(d => d.IsDecided)];
        Assert.Equal(7, decisions.DistinctBy(decision => decision.Llr).Count());
        Assert.All(decisions, decision => Assert.InRange(decision.Probability, 0, 1));
    }

    [Fact]
    public void Hops_keep_their_place_at_125_Hz()
    {
        var (layout, samples) = Signal(4, 125, 60);
        var decoder = new Decoder(TestModels.Calibrate(4, 125), layout);
        var ends = new List<(int Sample, double Time)>();
        for (var i = 0; i < samples.Length / 4; i++)
        {
            if (decoder.Push(samples.AsSpan(4 * i, 4), out var decision))
            {
                ends.Add((i + 1, decision.Time));
            }
        }

        Assert.Equal(Enumerable.Range(1, 120).Select(hop => ((int)(hop * 62.5), hop * 0.5)), ends);
    }

    [Fact]
    public void A_signal_that_lacks_channels_names_them()
    {
        var layout = new SignalLayout([.. new EegSimulator(8).Layout.Channels.Where(channel => channel.Label is not ("C3" or "C4"))], 250);
        Assert.Contains("channels: C3, C4.", Assert.Throws<InputException>(() => new Decoder(TestModels.Small, layout)).Message);
    }

    private static (SignalLayout Layout, double[] Samples) Signal(int channels, double rate, double seconds)
    {
        var run = SimulatedRuns.Record(new EegSimulator(channels, rate, seed: 2), seed: 2, seconds);
        return (run.Layout, [.. run.Read().SelectMany(block => block.Values.ToArray())]);
    }
}
