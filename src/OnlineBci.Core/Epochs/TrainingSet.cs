using OnlineBci.Core.Connectivity;
using OnlineBci.Core.Decisions;
using OnlineBci.Core.Detection;
using OnlineBci.Core.Ica;
using OnlineBci.Core.Numerics;
using OnlineBci.Core.Paradigms;
using OnlineBci.Core.Preprocessing;
using OnlineBci.Core.Settings;
using OnlineBci.Core.Signals;
using OnlineBci.Core.Training;

namespace OnlineBci.Core.Epochs;

/// <summary>One hop of a calibration run.</summary>
/// <param name="Run">The index of its run.</param>
/// <param name="End">When it ends, on the run's clock.</param>
/// <param name="Fresh">Whether it is the first since the start or a gap.</param>
/// <param name="Trial">The index of the trial that it lies inside, or −1.</param>
/// <param name="Laplacian">The upper triangle of its Laplacian; empty if the window was flagged.</param>
/// <param name="NewSamples">The filtered samples that it adds to the windows before it, from which any band can be filtered.</param>
internal sealed record TrainingWindow(int Run, double End, bool Fresh, int Trial, double[] Laplacian, float[] NewSamples)
{
    public bool IsUsable => Laplacian.Length > 0;

    /// <summary>The guessed factor that its samples still need.</summary>
    public double UnitScale { get; init; } = 1;

    /// <summary>Its bad channels, which are rebuilt if it is usable.</summary>
    public int[] Bad { get; init; } = [];

    /// <summary>The channels whose filters start afresh after it.</summary>
    public int[] Wild { get; init; } = [];
}

/// <summary>The features of every window of some runs, with the trials that label them.</summary>
internal sealed record TrainingSet(DecoderSettings Settings, Montage Montage, Epoch[] Trials, TrainingWindow[] Windows)
{
    /// <summary>The EEG channels that were left out as flat, railed or NaN.</summary>
    public string[] DeadChannels { get; init; } = [];

    /// <summary>The channels that were left out as not being EEG.</summary>
    public string[] OtherChannels { get; init; } = [];

    /// <summary>The runs whose unit had to be guessed, each with the factor that most of its windows got.</summary>
    public (string Run, double Scale)[] GuessedUnits { get; init; } = [];

    /// <summary>The indices of the usable windows that lie inside a trial.</summary>
    public IEnumerable<int> Labelled => Enumerable.Range(0, Windows.Length).Where(i => Windows[i] is { IsUsable: true, Trial: >= 0 });

    public static TrainingSet Extract(IReadOnlyList<EegRun> runs, Paradigm cues, DecoderSettings settings) =>
        Extract(runs, cues.Trials([.. runs.Select(run => run.Cues)]), settings);

    public static TrainingSet Extract(IReadOnlyList<EegRun> runs, Epoch[] trials, DecoderSettings settings)
    {
        var (montage, dead) = ChannelSurvey.Choose(runs, settings);
        montage = settings.Ica ? montage with { Ica = ArtifactComponents.Find(runs, montage) } : montage;
        var data = Extract(runs, trials, settings, montage);
        var others = montage.SourceChannels.Where((_, i) => ChannelKinds.Of(runs[0].Layout.Channels[i]) != ChannelKind.Eeg);
        var units = data.Windows.Where(window => window.IsUsable).GroupBy(window => window.Run, window => window.UnitScale)
            .Select(run => (runs[run.Key].Name, Scale: run.CountBy(scale => scale).MaxBy(scale => scale.Value).Key));
        return data with
        {
            DeadChannels = dead,
            OtherChannels = [.. others.Except(montage.Channels).Except(dead)],
            GuessedUnits = [.. units.Where(run => run.Scale != 1)],
        };
    }

    /// <summary>The features as a model with this montage sees them. Nothing is fitted or chosen.</summary>
    public static TrainingSet Extract(IReadOnlyList<EegRun> runs, Epoch[] trials, DecoderSettings settings, Montage montage)
    {
        var windows = Cores.Map([.. runs.Index()], run => Extract(run.Item, run.Index, montage, settings, trials));
        return new(settings, montage, trials, [.. windows.SelectMany(run => run)]);
    }

    public bool IsImagery(int window) => Trials[Windows[window].Trial].Imagery;

    /// <summary>A value for each of some labelled windows, by state.</summary>
    public (T[] Resting, T[] Imagining) Split<T>(IEnumerable<int> windows, Func<int, T> value)
    {
        var states = windows.ToLookup(IsImagery, value);
        return ([.. states[false]], [.. states[true]]);
    }

    /// <summary>The same windows, with the states dealt out anew among each run's trials.</summary>
    public TrainingSet Shuffled(Random random) => this with { Trials = Epoch.Shuffle(Trials, random) };

    /// <summary>The fading sum of a score for each window, as the Decoder forms it.</summary>
    public double[] Accumulate(double[] scores)
    {
        var evidence = new EvidenceAccumulator(Settings);
        var sums = new double[scores.Length];
        for (var i = 0; i < scores.Length; i++)
        {
            if (Windows[i].Fresh)
            {
                evidence.Reset();
            }

            sums[i] = evidence.Add(scores[i]);
        }

        return sums;
    }

    private static List<TrainingWindow> Extract(EegRun run, int index, Montage montage, DecoderSettings settings, Epoch[] trials)
    {
        var features = InputException.About(run.Name, () => new FeatureExtractor(montage, settings, run.Layout, []));
        var windows = new List<TrainingWindow>();
        foreach (var (end, fresh) in run.Read().Hops(run.Layout, features))
        {
            var trial = Array.FindIndex(trials, trial => trial.Run == index && trial.Holds(end - settings.WindowSeconds, end));
            var laplacian = features.Quality < Quality.Gap ? Triangle.Pack(features.GraphLaplacian) : [];
            windows.Add(new(index, end, fresh, trial, laplacian, features.CopyNewSamples())
            {
                UnitScale = features.UnitScale,
                Bad = [.. features.Screen.Bad],
                Wild = [.. features.Screen.Wild],
            });
        }

        return windows;
    }
}
