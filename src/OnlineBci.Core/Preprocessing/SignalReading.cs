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
    /// <summary>Pauses after each hop, with the time at which it ends and whether it is the first since the start or a gap.</summary>
    public static IEnumerable<(double End, bool Fresh)> Hops(this IEnumerable<SampleBlock> blocks, SignalLayout layout, IHopCounter counter)
    {
        var (width, fresh) = (layout.Channels.Count, true);
        foreach (var block in blocks)
        {
            if (block.AfterGap)
            {
                counter.Reset();
                fresh = true;
            }

            for (var i = 0; i < block.Times.Length; i++)
            {
                if (counter.Push(block.Values.Span.Slice(i * width, width)))
                {
                    yield return (block.Times.Span[i] + (1 / layout.Rate), fresh);
                    fresh = false;
                }
            }
        }
    }
}
