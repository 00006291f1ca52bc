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
        var (layout, channels) = (runs[run].Layout, montage.Channels.Length);
        var picks = ChannelMatch.Find(montage.Channels, montage.SourceChannels, layout);
        var hops = new CleanWindows(new Windower(layout, picks, montage.Rate, seconds, HopSeconds, []), channels);
        var coherence = new WelchCoherence(channels, hops.Samples.Rows, montage.Rate, segmentSeconds, band, measure);
        var cleaning = montage.Ica is { } ica ? Matrix.FromRows(ica.Matrix).Transposed() : null;
        var wanted = new Queue<(double End, double Start, int Trial)>(
            from trial in trials.Index()
            from start in starts
            let end = trial.Item.Start + start + seconds
            where trial.Item.Run == run && end <= trial.Item.End + HopSeconds
            orderby end
            select (end, start, trial.Index));

        var (graphs, graph) = (new List<(double, LabelledGraph)>(), new Matrix(channels, channels));
        foreach (var (end, _) in runs[run].Read().Hops(layout, hops))
        {
            while (wanted.TryPeek(out var next) && next.End <= end + (HopSeconds / 2))
            {
                wanted.Dequeue();
                if (next.End >= end - HopSeconds && hops.IsGood)
                {
                    coherence.Compute(cleaning is null ? hops.Samples : Products.Multiply(hops.Samples, cleaning), graph);
                    Laplacian.FromAdjacency(graph);
                    graphs.Add((next.Start, new(next.Trial, trials[next.Trial].Imagery, Triangle.Pack(graph))));
                }
            }
        }

        return graphs;
    }

    /// <summary>Counts full windows only.</summary>
    private sealed class CleanWindows(Windower windower, int channels) : IHopCounter
    {
        public Matrix Samples => windower.Samples;

        public bool IsGood => !Enumerable.Range(0, channels).Any(channel => windower.Check.IsBad(channel));

        public void Reset() => windower.Reset();

        public bool Push(ReadOnlySpan<double> sample) => windower.Push(sample) == Hop.Window;
    }
}
