namespace OnlineBci.Core.Signals;

/// <summary>One recording to calibrate on.</summary>
/// <param name="Name">What to call it in messages.</param>
/// <param name="Layout">Its channels and rate.</param>
/// <param name="Read">Streams its samples; called more than once.</param>
/// <param name="Cues">Its cues, in order of time.</param>
public sealed record EegRun(string Name, SignalLayout Layout, Func<IEnumerable<SampleBlock>> Read, IReadOnlyList<Cue> Cues)
{
    /// <summary>A run that is already in memory, starting at time 0.</summary>
    public static EegRun Of(string name, SignalLayout layout, double[] samples, IReadOnlyList<Cue> cues)
    {
        double[] times = [.. Enumerable.Range(0, samples.Length / layout.Channels.Count).Select(i => i / layout.Rate)];
        return new(name, layout, () => [new SampleBlock(samples, times)], cues);
    }
}
