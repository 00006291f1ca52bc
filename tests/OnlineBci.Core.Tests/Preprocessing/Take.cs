using OnlineBci.Core.Detection;
using OnlineBci.Core.Models;
using OnlineBci.Core.Signals;
using OnlineBci.Core.Simulation;

namespace OnlineBci.Core.Tests.Preprocessing;

/// <summary>A simulated recording that tests can spoil.</summary>
internal sealed record Take(SignalLayout Layout, double[] Samples, IReadOnlyList<Cue> Cues)
{
    public static Take Of(double seconds, int channels = 8, double rate = 250, int seed = 2)
    {
        var run = SimulatedRuns.Record(new EegSimulator(channels, rate, seed: seed - 1), seed, seconds);
        return new(run.Layout, run.Read().Single().Values.ToArray(), run.Cues);
    }

    /// <summary>Maps each value, given its channel and its time.</summary>
    public Take With(Func<double, int, double, double> change)
    {
        var width = Layout.Channels.Count;
        return this with { Samples = [.. Samples.Select((value, i) => change(value, i % width, i / width / Layout.Rate))] };
    }

    public Take Declaring(Func<SignalChannel, SignalChannel> change) =>
        this with { Layout = Layout with { Channels = [.. Layout.Channels.Select(change)] } };

    public EegRun AsRun(string name = "take") => EegRun.Of(name, Layout, Samples, Cues);

    /// <summary>The decisions from the first full window on.</summary>
    public Decision[] Decode(Model? model = null) => Decode(new Decoder(model ?? TestModels.Small, Layout));

    public Decision[] Decode(Decoder decoder) => [.. decoder.Decode(Samples).Skip(1)];

    public static void AssertSame(IEnumerable<Decision> expected, IEnumerable<Decision> actual, double tolerance)
    {
        Assert.Equal(expected.Select(decision => decision.Quality), actual.Select(decision => decision.Quality));
        Close.Equal(expected.Select(decision => decision.Llr), actual.Select(decision => decision.Llr), tolerance);
    }
}
