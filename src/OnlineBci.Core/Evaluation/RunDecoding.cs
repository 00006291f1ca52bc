using OnlineBci.Core.Detection;
using OnlineBci.Core.Models;
using OnlineBci.Core.Numerics;
using OnlineBci.Core.Paradigms;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Evaluation;

/// <summary>Runs the Decoder over a recording.</summary>
internal static class RunDecoding
{
    /// <summary>One decision a hop. The model adapts to each of <paramref name="lessons"/> after the hop in which that ends.</summary>
    public static List<Decision> Decode(Model model, EegRun run, IEnumerable<Epoch> lessons)
    {
        var decoder = InputException.About(run.Name, () => new Decoder(model, run.Layout));
        var awaited = new Queue<Epoch>(lessons);
        var watch = awaited.Count > 0 ? new SignalWatch(decoder, remembers: true) : null;
        var width = run.Layout.Channels.Count;
        var decisions = new List<Decision>();
        Adaptation? adaptation = null;
        foreach (var block in run.Read())
        {
            Cores.ThrowIfCancelled();
            if (block.AfterGap)
            {
                decoder.Reset();
                adaptation = null;
                watch?.Follow(null);
            }

            for (var i = 0; i < block.Times.Length; i++)
            {
                if (decoder.Push(block.Values.Span.Slice(i * width, width), out var decision))
                {
                    decisions.Add(decision);
                    watch?.Observe();
                    Learn(decision.Time, block.Times.Span[i] + (1 / run.Layout.Rate));
                }
            }
        }

        return decisions;

        // The same moment as the Decoder counts time, and on the clock of the cues.
        void Learn(double rowTime, double cueTime)
        {
            while (awaited.TryPeek(out var next) && next.End <= cueTime + Epoch.Slack)
            {
                awaited.Dequeue();
                if (watch!.Recall(next with { Start = next.Start - cueTime + rowTime, End = next.End - cueTime + rowTime }) is { } trial)
                {
                    adaptation = (adaptation ?? new(model)).After(trial);
                    decoder.Use(adaptation);
                    watch.Follow(adaptation);
                }
            }
        }
    }
}
