using OnlineBci.Core.Paradigms;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Simulation;

/// <summary>Simulated sessions in the shape of recordings.</summary>
[Experimental(Preview.Id)]
public static class SimulatedRuns
{
    /// <summary>What their cues mean.</summary>
    public static Paradigm Cues { get; } = new([GuidedCues.Imagery], [GuidedCues.Rest], SimulatedSession.TrialSeconds);

    /// <summary>A session of some length, held in memory.</summary>
    public static EegRun Record(EegSimulator simulator, int seed, double seconds)
    {
        var samples = new double[(int)(seconds * simulator.Layout.Rate) * simulator.Layout.Channels.Count];
        var cues = new List<Cue>();
        new SimulatedSession(simulator, seed).Fill(samples, cues);
        return EegRun.Of($"simulation {seed}", simulator.Layout, samples, cues);
    }

    /// <summary>Blocks of about 20 ms from <paramref name="fill"/>, for <paramref name="seconds"/>, which may be infinite.</summary>
    public static IEnumerable<SampleBlock> Stream(SignalLayout layout, Action<Span<double>> fill, double seconds)
    {
        var size = (int)Math.Ceiling(layout.Rate / 50);
        double[] values = new double[size * layout.Channels.Count], times = new double[size];
        var total = Math.Round(seconds * layout.Rate);
        for (long sent = 0; sent < total; sent += size)
        {
            var count = (int)Math.Min(size, total - sent);
            var block = values.AsMemory(0, count * layout.Channels.Count);
            fill(block.Span);
            for (var i = 0; i < count; i++)
            {
                times[i] = (sent + i) / layout.Rate;
            }

            yield return new(block, times.AsMemory(0, count));
        }
    }
}
