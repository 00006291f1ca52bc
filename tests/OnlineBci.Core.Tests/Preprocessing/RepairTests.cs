using OnlineBci.Core.Detection;
using OnlineBci.Core.Models;
using OnlineBci.Core.Numerics;
using OnlineBci.Core.Preprocessing;

namespace OnlineBci.Core.Tests.Preprocessing;

public class RepairTests
{
    private static readonly Lazy<Model> Twenty = new(() => TestModels.Calibrate(20));

    [Theory]
    [InlineData(0)]
    [InlineData(187_500)]
    [InlineData(double.NaN)]
    [InlineData(1e30)]
    public void A_tenth_of_the_channels_may_fail_without_a_break(double fault)
    {
        var clean = Take.Of(30, 20);
        var decoder = new Decoder(Twenty.Value, clean.Layout);
        var decisions = clean.With((value, channel, time) => channel is 3 or 11 && time > 5.2 ? fault : value).Decode(decoder);

        Assert.All(decisions, decision => Assert.Equal(decision.Time > 5.2 ? Quality.Repaired : Quality.Good, decision.Quality));
        Assert.Equal([Twenty.Value.Channels[3], Twenty.Value.Channels[11]], decoder.RepairedChannels);
        Assert.InRange(
            clean.Decode(Twenty.Value).Zip(decisions).Average(pair => pair.First.Imagery == pair.Second.Imagery ? 1.0 : 0), 0.85, 1);
    }

    [Fact]
    public void More_than_a_tenth_is_an_artifact() =>
        Assert.All(
            Take.Of(4, 20).With((value, channel, _) => channel < 3 ? 0 : value).Decode(Twenty.Value),
            decision => Assert.Equal((Quality.Artifact, 0.5), (decision.Quality, decision.Probability)));

    [Fact]
    public void Nothing_of_a_loud_channel_reaches_the_decision()
    {
        var take = Take.Of(6);
        Take.AssertSame(
            take.With((value, channel, _) => channel == 2 ? 0 : value).Decode(),
            take.With((value, channel, _) => channel == 2 ? value * 100 : value).Decode(),
            1e-9);
    }

    [Theory]
    [InlineData(1e4, 5)]
    [InlineData(1e11, 5)]
    [InlineData(1e11, 0)]
    [InlineData(1e30, 5)]
    [InlineData(1e30, 0)]
    [InlineData(-1e300, 5)]
    public void Decoding_recovers_from_a_burst_on_all_channels(double size, double start)
    {
        var clean = Take.Of(30);
        var decisions = clean.With((value, channel, time) => time >= start && time < start + 0.05 ? size * (channel + 1) : value).Decode();
        Assert.Equal(Quality.Artifact, decisions.First(decision => decision.Time > start).Quality);
        Assert.All(decisions, decision =>
            Assert.True(double.IsFinite(decision.Llr) && (decision.Quality == Quality.Good || decision.Time < start + 3.5)));
        Take.AssertSame(clean.Decode()[^10..], decisions[^10..], 1e-3);
    }

    [Fact]
    public void Rebuilt_channels_have_the_covariance_of_the_lost_ones()
    {
        var (random, sources) = (new Random(1), new Matrix(40_000, 20));
        var mixing = Matrix.FromRows(
            [.. Enumerable.Range(0, 20).Select(i => Enumerable.Range(0, 20).Select(j => Math.Pow(0.6, Math.Abs(i - j))).ToArray())]);
        for (var i = 0; i < sources.Rows * 20; i++)
        {
            sources[i / 20, i % 20] = random.NextDouble() - 0.5;
        }

        var window = Products.Multiply(sources, mixing);
        var before = Products.Gram(window);
        var repair = new ChannelRepair(new ArtifactLimits([], [], Triangle.Pack(SymmetricEigen.Map(before, value => 1 / value))));
        repair.Choose([7, 8]);
        window.ClearColumn(7);
        window.ClearColumn(8);
        repair.Apply(window);

        // Regression alone would leave two of these at 0.
        var whitened = Products.Congruence(Products.Gram(window), SymmetricEigen.Map(before, value => 1 / Math.Sqrt(value)));
        Close.Equal(Enumerable.Repeat(1.0, 20), SymmetricEigen.Of(whitened).Values, 0.06);
    }

    [Fact]
    public void Steady_repair_allocates_nothing()
    {
        var take = Take.Of(10).With((value, channel, _) => channel == 2 ? 0 : value * 1e-6);
        var decoder = new Decoder(TestModels.Small, take.Layout);
        take.Decode(decoder);
        var (repaired, before) = (decoder.RepairedChannels, GC.GetAllocatedBytesForCurrentThread());
        for (var at = 0; at < take.Samples.Length; at += 8)
        {
            decoder.Push(take.Samples.AsSpan(at, 8), out _);
        }

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.Same(repaired, decoder.RepairedChannels);
    }
}
