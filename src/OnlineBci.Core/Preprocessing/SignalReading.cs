using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Preprocessing;

/// <summary>Takes samples one at a time, and says which of them end a hop.</summary>
internal interface IHopCounter
{
    /// <summary>Starts afresh after a gap.</summary>
    void Reset();

    /// <summary>Takes one sample, and tells whether it ended a hop.</summary>
    bool Push(ReadOnlySpan<double> sample);
}

/// <summary>Feeds a recorded signal to whatever counts hops.</summary>
internal static class SignalReading
{
    /// <summary>Pauses after each hop, with the time at which it ends.</summary>
    public static IEnumerable<double> Hops(this EegRun run, IHopCounter counter)
    {
        var width = run.Layout.Channels.Count;
        foreach (var block in run.Read())
        {
            if (block.AfterGap)
            {
                counter.Reset();
            }

            for (var i = 0; i < block.Times.Length; i++)
            {
                if (counter.Push(block.Values.Span.Slice(i * width, width)))
                {
                    yield return block.Times.Span[i] + (1 / run.Layout.Rate);
                }
            }
        }
    }
}
