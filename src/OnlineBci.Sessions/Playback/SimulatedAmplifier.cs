using Microsoft.Extensions.Logging.Abstractions;
using OnlineBci.Core.Paradigms;
using OnlineBci.Core.Simulation;
using OnlineBci.Sessions.Sources;

namespace OnlineBci.Sessions.Playback;

/// <summary>A simulated person under a simulated cap. They go through trials of their own, unless someone else is cueing them.</summary>
[Experimental("OBCI001")]
public sealed class SimulatedAmplifier(EegSimulator simulator, int seed)
{
    /// <summary>How the name of its stream begins, unless it is given another.</summary>
    public const string Name = "SimulatedEEG";

    // Written by the thread that follows.
    private volatile string? _told;

    /// <summary>Obeys a stream of cues until stopped: <c>mi</c> means imagine, <c>end</c> hands back, and any other means rest.</summary>
    public Task FollowAsync(ILslBackend lsl, string stream, CancellationToken stop)
    {
        var reader = new MarkerReader(
            lsl, stream, new(), cue => _told = cue.Label == GuidedCues.End ? null : cue.Label, NullLogger.Instance);
        return DedicatedThread.Run("cue follower", () => reader.Run(stop));
    }

    /// <summary>The next seconds of EEG, with the cues of the person's own trials.</summary>
    public CuedSignal Signal(double seconds)
    {
        SimulatedSession? own = null;
        var due = new Queue<Cue>();
        var cues = new List<Cue>();
        var begun = 0.0;
        long samples = 0;
        return new(simulator.Layout, SimulatedRuns.Stream(simulator.Layout, Fill, seconds), due);

        void Fill(Span<double> values)
        {
            if (_told is { } told)
            {
                own = null;
                simulator.Imagining = told == GuidedCues.Imagery;
                simulator.Fill(values);
            }
            else
            {
                begun = own is null ? samples / simulator.Layout.Rate : begun;
                (own ??= new(simulator, seed)).Fill(values, cues);
                cues.ForEach(cue => due.Enqueue(cue with { Time = begun + cue.Time }));
                cues.Clear();
            }

            samples += values.Length / simulator.Layout.Channels.Count;
        }
    }
}
