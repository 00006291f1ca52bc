using MathNet.Numerics.Statistics;
using OnlineBci.Core.Connectivity;
using OnlineBci.Core.Decisions;
using OnlineBci.Core.Numerics;
using OnlineBci.Core.Paradigms;
using OnlineBci.Core.Preprocessing;
using OnlineBci.Core.Settings;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Epochs;

/// <summary>One hop of a calibration run.</summary>
/// <param name="Run">The index of its run.</param>
/// <param name="End">When it ends, on the run's clock.</param>
/// <param name="Hop">What screening found.</param>
/// <param name="Epoch">The index of the epoch that its window lies inside, or −1.</param>
/// <param name="Laplacian">The upper triangle of its window's Laplacian; empty unless that is usable.</param>
/// <param name="NewSamples">The samples that it adds to the hops before it, from which any band can be filtered.</param>
internal sealed record TrainingWindow(int Run, double End, Hop Hop, int Epoch, double[] Laplacian, float[] NewSamples)
{
    public bool IsUsable => Hop.IsUsable;
}

/// <summary>Every window of some runs as the Decoder would see it, with the epochs that label them.</summary>
internal sealed record TrainingSet(DecoderSettings Settings, Montage Montage, Epoch[] Epochs, TrainingWindow[] Windows)
{
    // A trial counts for at most this many usual ones. A minute of rest under one cue would otherwise be most of what is fitted and judged.
    private const double MaxTrialWeight = 2;

    /// <summary>Sentences on trials that were left out.</summary>
    public string[] Remarks { get; init; } = [];

    /// <summary>The indices of the usable windows that lie inside an epoch.</summary>
    public IEnumerable<int> Labelled => Enumerable.Range(0, Windows.Length).Where(i => Windows[i] is { IsUsable: true, Epoch: >= 0 });

    /// <summary>Cuts the windows for a given montage. Nothing is fitted or chosen.</summary>
    public static TrainingSet Extract(IReadOnlyList<EegRun> runs, Epoch[] epochs, DecoderSettings settings, Montage montage)
    {
        var windows = Cores.Map([.. runs.Index()], run => Extract(run.Item, run.Index, montage, settings).ToArray());
        return new TrainingSet(settings, montage, [], [.. windows.SelectMany(run => run)]).LabelledBy(epochs);
    }

    /// <summary>The same windows under other epochs. A very long one labels only some of its windows, evenly spread.</summary>
    public TrainingSet LabelledBy(Epoch[] epochs)
    {
        TrainingWindow[] windows = [.. Windows.Select(window => window with { Epoch = -1 })];
        var runs = Enumerable.Range(0, windows.Length).ToLookup(i => windows[i].Run);
        int[][] inside =
            [.. epochs.Select(
                epoch => runs[epoch.Run].Where(i => epoch.Holds(windows[i].End - Settings.WindowSeconds, windows[i].End)).ToArray())];
        var most = MaxTrialWeight * inside.Select(one => (double)one.Length).Where(count => count > 0).DefaultIfEmpty(1).Median();
        foreach (var (epoch, members) in inside.Index())
        {
            for (var at = 0.0; at < members.Length; at += Math.Max(1, members.Length / most))
            {
                windows[members[(int)at]] = windows[members[(int)at]] with { Epoch = epoch };
            }
        }

        return this with { Epochs = epochs, Windows = windows };
    }

    public MentalState StateOf(int window) => Epochs[Windows[window].Epoch].State;

    /// <summary>A value for each of some labelled windows, on the two sides of the decision.</summary>
    public (T[] Resting, T[] Imagining) Split<T>(IEnumerable<int> windows, Func<int, T> value)
    {
        var states = windows.ToLookup(StateOf, value);
        return ([.. states[MentalState.Rest]], [.. states[MentalState.Imagery]]);
    }

    /// <summary>The fading sum of a score for each window, as the Decoder forms it.</summary>
    public double[] Accumulate(double[] scores)
    {
        var evidence = new EvidenceAccumulator(Settings.Retention);
        var sums = new double[scores.Length];
        for (var i = 0; i < scores.Length; i++)
        {
            if (Windows[i].Hop.Fresh)
            {
                evidence.Reset();
            }

            sums[i] = evidence.Add(scores[i]);
        }

        return sums;
    }

    private static IEnumerable<TrainingWindow> Extract(EegRun run, int index, Montage montage, DecoderSettings settings)
    {
        var preprocessor =
            InputException.About(run.Name, () => new Preprocessor(montage, run.Layout, settings.WindowSeconds, settings.HopSeconds));
        var windower = preprocessor.Windower;
        var bank = new FilterBank(montage, windower.Samples.Rows);
        var graph = new CoherenceGraph(settings.Coherence(montage.Channels.Length, montage.Rate));
        foreach (var end in run.Hops(preprocessor))
        {
            var hop = preprocessor.Hop.Copy();
            bank.Advance(hop, windower.NewSamples, windower.NewSampleCount);
            var laplacian = hop.IsUsable ? Triangle.Pack(graph.LaplacianOf(bank.Clean(windower.Samples))) : [];
            yield return new(index, end, hop, -1, laplacian, windower.NewSamples.ToSingles(0, windower.NewSampleCount));
        }
    }
}
