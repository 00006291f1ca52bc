using Microsoft.Extensions.Logging.Abstractions;
using OnlineBci.Core.Paradigms;
using OnlineBci.Core.Signals;
using OnlineBci.Core.Simulation;
using OnlineBci.Lsl;
using OnlineBci.Service;

namespace OnlineBci.Playback;

/// <summary>A simulated person under a simulated cap. They go through trials of their own, unless someone else is cueing them.</summary>
internal sealed class SimulatedAmplifier(EegSimulator simulator, int seed)
{
    public const string Name = "SimulatedEEG";

    // Written by the thread that follows.
    private volatile string? _told;

    /// <summary>The person's own cues. Each joins just before the block in which it begins.</summary>
    public Queue<Cue> Cues { get; } = new();

    /// <summary>Obeys a stream of cues until stopped: <c>mi</c> means imagine, <c>end</c> hands back, and any other means rest.</summary>
    public Task FollowAsync(ILslBackend lsl, string stream, CancellationToken stop)
    {
        var reader = new MarkerReader(
            lsl, stream, new(), cue => _told = cue.Label == GuidedCues.End ? null : cue.Label, NullLogger.Instance);
        return DedicatedThread.Run("cue follower", () => reader.Run(stop));
    }

    public IEnumerable<SampleBlock> Signal(double seconds)
    {
        SimulatedSession? own = null;
        var (begun, cues) = (0.0, new List<Cue>());
        long samples = 0;
        return SimulatedRuns.Stream(simulator.Layout, Fill, seconds);

        void Fill(Span<double> values)
        {
            if (_told is { } told)
            {
                (own, simulator.Imagining) = (null, told == GuidedCues.Imagery);
                simulator.Fill(values);
            }
            else
            {
                begun = own is null ? samples / simulator.Layout.Rate : begun;
                (own ??= new(simulator, seed)).Fill(values, cues);
                cues.ForEach(cue => Cues.Enqueue(cue with { Time = begun + cue.Time }));
                cues.Clear();
            }

            samples += values.Length / simulator.Layout.Channels.Count;
        }
    }
}
