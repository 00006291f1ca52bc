using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using OnlineBci.Core.Classifiers;
using OnlineBci.Core.Connectivity;
using OnlineBci.Core.Epochs;
using OnlineBci.Core.Features;
using OnlineBci.Core.Metrics;
using OnlineBci.Core.Paradigms;
using OnlineBci.Core.Settings;
using OnlineBci.Core.Signals;
using OnlineBci.Core.Training;

namespace OnlineBci.Core.Studies;

/// <summary>The held-out window AUC of one graph under one hardship.</summary>
/// <param name="Hardship">One of <see cref="DenoisingStudy.Hardships"/>.</param>
/// <param name="Amount">How much of it.</param>
/// <param name="Graph">The measure and the denoising.</param>
/// <param name="Auc">Of the graph alone.</param>
[Experimental(Preview.Id)]
public sealed record DenoisingPoint(string Hardship, double Amount, string Graph, double Auc);

/// <summary>Whether denoising helps where the paper made it to: with sensor noise, with bad channels, and with few trials.</summary>
[Experimental(Preview.Id)]
public static class DenoisingStudy
{
    private const string Noise = "Sensor noise, as a share of the EEG's amplitude in 8–30 Hz";
    private const string BadChannels = "Share of channels that are bad, other ones every 5 s";
    private const string Trials = "Trials of each state";

    private const double BadSeconds = 5;
    private const double BadLoudness = 3;
    private const int MostTrialGroups = 3;

    private static readonly (string Name, Measure Measure, DenoisingRule Rule)[] Graphs =
    [
        ("coherency, plain", Measure.Coherency, DenoisingRule.None),
        ("coherency, levelled", Measure.Coherency, DenoisingRule.Level),
        ("coherence, plain", Measure.Coherence, DenoisingRule.None),
        ("coherence, levelled", Measure.Coherence, DenoisingRule.Level),
        ("coherence, discarded", Measure.Coherence, DenoisingRule.Discard),
    ];

    /// <summary>What is varied, each with its unit.</summary>
    public static IReadOnlyList<string> Hardships { get; } = [Noise, BadChannels, Trials];

    /// <summary>
    /// Runs it on one subject. Every graph keeps the paper's quarter of the eigenpairs at each end, and has a linear rule.
    /// </summary>
    public static DenoisingPoint[] Analyse(IReadOnlyList<EegRun> runs, Paradigm cues, DecoderSettings settings)
    {
        var data = Calibrator.Prepare(runs, cues, settings);
        var kept = Subspace.Quarter(data.Montage.Channels.Length);
        data = data with { Settings = settings with { Detector = DetectorKind.Graph, Form = Lda.Name, KeepLow = kept, KeepHigh = kept } };
        var clean = Aucs(data);
        IEnumerable<DenoisingPoint> Points(string hardship, double amount, double[] aucs) =>
            Graphs.Zip(aucs, (graph, auc) => new DenoisingPoint(hardship, amount, graph.Name, auc));
        return
        [
            .. Points(Noise, 0, clean),
            .. ((double[])[0.25, 1]).SelectMany(level => Points(Noise, level, Aucs(Spoilt(data, level, share: 1)))),
            .. Points(BadChannels, 0, clean),
            .. ((double[])[0.1, 0.3]).SelectMany(share => Points(BadChannels, share, Aucs(Spoilt(data, BadLoudness, share)))),
            .. from count in (int[])[6, 12]
               let groups = TrialGroups(data, count).Select(Aucs).ToArray()
               where groups.Length > 0
               from point in Points(Trials, count, [.. Graphs.Select((_, i) => groups.Average(aucs => aucs[i]))])
               select point,
        ];
    }

    /// <summary>The mean over subjects.</summary>
    public static DenoisingPoint[] Mean(IEnumerable<DenoisingPoint[]> subjects) =>
    [
        .. subjects.SelectMany(points => points).GroupBy(point => point with { Auc = 0 })
            .Select(same => same.Key with { Auc = same.Average(point => point.Auc) }),
    ];

    private static double[] Aucs(TrainingSet data) =>
    [
        .. Graphs.Select(graph =>
        {
            // Without memory, only the windows inside trials are needed.
            var settings = data.Settings with { Measure = graph.Measure, Denoising = graph.Rule, MemorySeconds = 0 };
            var validation = new CrossValidation(data with { Settings = settings });
            var scores = GraphFitting.Fit(validation, new(validation.Data, Band.Unfiltered)).HeldOut;
            return AucEstimate.Of(validation.Scored(scores, scores)).Value;
        }),
    ];

    // White noise is added after screening, so no channel is repaired and the graph must cope alone.
    private static TrainingSet Spoilt(TrainingSet data, double loudness, double share)
    {
        var random = new Random(1);
        var channels = data.Montage.Channels.Length;
        var spread =
            loudness * data.Montage.Limits.Amplitudes.Median() * Math.Sqrt(data.Montage.Rate / 2 / (Band.Rhythms.High - Band.Rhythms.Low));
        int[] order = [.. Enumerable.Range(0, channels)];
        var stretch = double.NaN;
        TrainingWindow Spoil(TrainingWindow window)
        {
            if (Math.Floor(window.End / BadSeconds) is var now && now != stretch)
            {
                random.Shuffle(order);
                stretch = now;
            }

            float[] samples = [.. window.NewSamples];
            foreach (var channel in order.Take((int)Math.Ceiling(share * channels)))
            {
                for (var at = channel; at < samples.Length; at += channels)
                {
                    samples[at] += (float)Normal.Sample(random, 0, spread / window.Hop.UnitScale);
                }
            }

            return window with { NewSamples = samples };
        }

        return data with { Windows = [.. data.Windows.Select(Spoil)] };
    }

    // The first trials of each state, then the next ones, and so on.
    private static IEnumerable<TrainingSet> TrialGroups(TrainingSet data, int count)
    {
        var states = data.Labelled.Select(i => data.Epochs[data.Windows[i].Epoch]).Distinct().GroupBy(trial => trial.State).ToArray();
        return Enumerable.Range(0, Math.Min(MostTrialGroups, states.Min(state => state.Count()) / count)).Select(group =>
            data.LabelledBy([.. data.Epochs.Intersect(states.SelectMany(state => state.Skip(group * count).Take(count)))]));
    }
}
