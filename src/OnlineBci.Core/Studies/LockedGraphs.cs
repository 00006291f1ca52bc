using OnlineBci.Core.Connectivity;
using OnlineBci.Core.Numerics;
using OnlineBci.Core.Paradigms;
using OnlineBci.Core.Preprocessing;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Studies;

/// <summary>Cuts graphs at fixed times after the cues, from the same cleaned signal that the decoder sees.</summary>
internal sealed class LockedGraphs(IReadOnlyList<EegRun> runs, Montage montage, Epoch[] trials, Measure measure)
{
    /// <summary>A window lies at most half of this from its wanted place.</summary>
    private const double HopSeconds = 1.0 / 32;

    /// <summary>For each start after the cue, the graphs of the trials whose window there is whole and has no bad channel.</summary>
    public LabelledGraph[][] Cut(double[] starts, double seconds, double segmentSeconds, Band band)
    {
        var cut = Cores.Map([.. Enumerable.Range(0, runs.Count)], run => Cut(run, starts, seconds, segmentSeconds, band))
            .SelectMany(run => run)
            .ToLookup(one => one.Start, one => one.Graph);
        return [.. starts.Select(start => cut[start].ToArray())];
    }

    private List<(double Start, LabelledGraph Graph)> Cut(int run, double[] starts, double seconds, double segmentSeconds, Band band)
    {
        var layout = runs[run].Layout;
        var channels = montage.Channels.Length;
        var hops = new Windower(layout, montage.FindIn(layout), montage.Rate, seconds, HopSeconds);
        var graph = new CoherenceGraph(new(channels, hops.Samples.Rows, montage.Rate, segmentSeconds, band, measure));
        var cleaning = montage.Ica is { } ica ? Matrix.FromRows(ica.Matrix).Transposed() : null;
        var wanted = new Queue<(double End, double Start, int Trial)>(
            from trial in trials.Index()
            from start in starts
            let end = trial.Item.Start + start + seconds
            where trial.Item.Run == run && end <= trial.Item.End + HopSeconds
            orderby end
            select (end, start, trial.Index));

        var graphs = new List<(double, LabelledGraph)>();
        foreach (var end in runs[run].Hops(hops).Where(_ => hops.IsFull))
        {
            while (wanted.TryPeek(out var next) && next.End <= end + (HopSeconds / 2))
            {
                wanted.Dequeue();
                if (next.End >= end - HopSeconds && !Enumerable.Range(0, channels).Any(hops.Check.IsBad))
                {
                    var laplacian = graph.LaplacianOf(cleaning is null ? hops.Samples : Products.Multiply(hops.Samples, cleaning));
                    graphs.Add((next.Start, new(next.Trial, trials[next.Trial].State == MentalState.Imagery, Triangle.Pack(laplacian))));
                }
            }
        }

        return graphs;
    }
}
