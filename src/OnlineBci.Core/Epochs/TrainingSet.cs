using MathNet.Numerics.Statistics;
using OnlineBci.Core.Decisions;
using OnlineBci.Core.Metrics;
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
/// <param name="NewSamples">The samples that it adds to the hops before it, from which any band can be filtered.</param>
internal sealed record TrainingWindow(int Run, double End, Hop Hop, int Epoch, float[] NewSamples)
{
    /// <summary>How many hops of its run came before it.</summary>
    public int Number { get; init; }

    public bool IsUsable => Hop.IsUsable;

    public bool IsLabelled => IsUsable && Epoch >= 0;
}

/// <summary>The windows in and around some runs' epochs as the Decoder would see them, with the epochs that label them.</summary>
internal sealed record TrainingSet(DecoderSettings Settings, Montage Montage, Epoch[] Epochs, TrainingWindow[] Windows)
{
    // A trial counts for at most this many usual ones. A minute of rest under one cue would otherwise be most of what is fitted and judged.
    private const double MaxTrialWeight = 2;

    // Enough to hold out a part of it with a gap on each side.
    private const double MinBaselineSeconds = 8;
    private const double BaselineStretchSeconds = 4;

    // Windows that are closer than this teach nothing new.
    private const double LeastHopSeconds = 0.25;

    /// <summary>The time between its windows, which for fitting may be several of the Decoder's hops.</summary>
    public double HopSeconds { get; private init; }

    public int WindowSamples => Windower.SamplesIn(Settings.WindowSeconds, Montage.Rate);

    /// <summary>The share of the evidence that survives from one of its windows to the next.</summary>
    public double Retention => (Settings with { HopSeconds = HopSeconds }).Retention;

    /// <summary>Sentences on trials that were left out.</summary>
    public string[] Remarks { get; init; } = [];

    /// <summary>The windows from this index on come from baselines: uncued recordings of what must never count as imagery.</summary>
    public int FirstBaseline { get; private init; } = int.MaxValue;

    public bool HasBaselines => FirstBaseline < Windows.Length;

    /// <summary>The indices of the usable windows that lie inside an epoch.</summary>
    public IEnumerable<int> Labelled => Enumerable.Range(0, Windows.Length).Where(i => Windows[i].IsLabelled);

    /// <summary>Cuts the windows for a given montage. Nothing is fitted or chosen.</summary>
    public static TrainingSet Extract(
        IReadOnlyList<EegRun> runs, Epoch[] epochs, DecoderSettings settings, Montage montage, bool everyHop = false)
    {
        var hops = everyHop ? 1 : Math.Max(1, (int)(Math.Min(LeastHopSeconds, settings.WindowSeconds) / settings.HopSeconds));
        var empty = new TrainingSet(settings, montage, [], []) { HopSeconds = hops * settings.HopSeconds };
        var windows = Cores.Map(
            [.. runs.Index()], run => RunWindows.Cut(empty, run.Item, run.Index, [.. epochs.Where(epoch => epoch.Run == run.Index)]));
        return (empty with { Windows = [.. windows.SelectMany(run => run)] }).LabelledBy(epochs);
    }

    /// <summary>The same, followed by the windows of baselines. They stay unlabelled, so nothing that the cues fit changes.</summary>
    /// <exception cref="InputException">A baseline lacks the montage's channels, or has too little good signal.</exception>
    public TrainingSet WithBaselines(IReadOnlyList<EegRun> baselines)
    {
        var firstRun = Math.Max(Windows[^1].Run, Epochs.Max(epoch => epoch.Run)) + 1;
        var added = Cores.Map([.. baselines.Index()], run => RunWindows.Cut(this, run.Item, firstRun + run.Index, near: null));
        foreach (var (baseline, windows) in baselines.Zip(added))
        {
            if (windows.Count(window => window.IsUsable) * HopSeconds is var seconds and < MinBaselineSeconds)
            {
                throw new InputException(
                    $"The baseline '{baseline.Name}' has {seconds:0.#} s that are free of artifacts, and {MinBaselineSeconds} s are "
                        + "needed. "
                    + "Record half a minute or more, or leave it out: an artifact never counts as imagery.");
            }
        }

        return this with { Windows = [.. Windows, .. added.SelectMany(run => run)], FirstBaseline = Windows.Length };
    }

    /// <summary>
    /// The same windows, with the baselines cut into further trials of rest. The cued ones stay: they share their recordings with the
    /// imagery, so a rule cannot get by on telling one recording from another.
    /// </summary>
    public TrainingSet AgainstBaselines()
    {
        var stretches = Windows[FirstBaseline..].Where(window => window.IsUsable)
            .GroupBy(window => (window.Run, Math.Floor(window.End / BaselineStretchSeconds))).ToArray();
        var epochOf = stretches.Index().ToDictionary(stretch => stretch.Item.Key, stretch => Epochs.Length + stretch.Index);
        TrainingWindow Labelled(TrainingWindow window) =>
            window with { Epoch = epochOf.GetValueOrDefault((window.Run, Math.Floor(window.End / BaselineStretchSeconds)), -1) };
        return this with
        {
            Epochs = [.. Epochs, .. stretches.Select(one => new Epoch(one.Key.Run, one.First().End, one.Last().End, MentalState.Rest))],
            Windows = [.. Windows[..FirstBaseline], .. Windows[FirstBaseline..].Select(Labelled)],
        };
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
    public double[] Accumulate(double[] scores, double? retention = null)
    {
        var evidence = new EvidenceAccumulator(retention ?? Retention);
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

    /// <summary>Every hop with its margin over the threshold, for counting activations in the epochs that count.</summary>
    public IEnumerable<ScoredHop> Timeline(Func<int, double> margin, Func<Epoch, bool> counts)
    {
        var epochs = Epochs.Index().Where(epoch => counts(epoch.Item)).ToLookup(epoch => epoch.Item.Run);
        foreach (var (i, window) in Windows.Index())
        {
            var (trial, epoch) = epochs[window.Run].FirstOrDefault(
                one => window.End > one.Item.Start && window.End <= one.Item.End + Epoch.Slack, (-1, null!));
            var isRest = i >= FirstBaseline || (window.Epoch >= 0 && window.Epoch == trial && epoch.State == MentalState.Rest);
            yield return trial >= 0 && epoch.State == MentalState.Imagery
                ? new(margin(i), false, trial, window.End - epoch.Start)
                : new(margin(i), isRest, -1, 0);
        }
    }
}
