using OnlineBci.Core.Connectivity;
using OnlineBci.Core.Metrics;
using OnlineBci.Core.Paradigms;
using OnlineBci.Core.Settings;
using OnlineBci.Core.Signals;
using OnlineBci.Core.Training;

namespace OnlineBci.Core.Evaluation;

/// <summary>Calibrates on one part of the recordings just as <c>calibrate</c> would, and runs the Decoder over the other.</summary>
[Experimental(Preview.Id)]
public static class Evaluator
{
    /// <summary>Leaves out each run in turn, or blocks of a single one, and does it all again on some permutations of the cues.</summary>
    public static EvaluationResult Run(
        IReadOnlyList<EegRun> runs,
        Paradigm cues,
        DecoderSettings settings,
        int permutations,
        IProgress<double>? progress = null,
        IReadOnlyList<EegRun>? baselines = null,
        bool withRivals = true)
    {
        var data = Calibrator.Prepare(runs, cues, settings);
        var trials = data.Epochs;
        var partitions = Partition.All(runs, trials);
        var random = new Random(0);
        Epoch[][] shuffles = [.. Enumerable.Range(0, permutations).Select(_ => Epoch.Shuffle(trials, random))];
        var real = new OrderedDictionary<string, List<ScoredWindow>>();
        var shuffled = Array.ConvertAll(shuffles, _ => new List<ScoredWindow>());
        var timelines = new List<Activations>();
        var done = 0.0;
        void Step() => progress?.Report(++done / partitions.Length / (2 + permutations));

        foreach (var (index, partition) in partitions.Index())
        {
            var fold = new TestFold(runs, trials, settings, partition, index);
            Step();
            foreach (var (name, windows) in withRivals ? Contenders(fold, settings) : [(settings.DetectorName, fold.Judge(settings))])
            {
                real.TryAdd(name, []);
                real[name].AddRange(windows);
            }

            timelines.Add(fold.Timeline(settings, baselines ?? []));
            Step();
            foreach (var (labels, windows) in shuffles.Zip(shuffled))
            {
                windows.AddRange(fold.Judge(settings, labels));
                Step();
            }
        }

        var chosen = real[settings.DetectorName];
        var auc = AucEstimate.Of(chosen).Value;
        double? p = permutations == 0 ? null : (1.0 + shuffled.Count(windows => AucEstimate.Of(windows).Value >= auc)) / (1 + permutations);
        EvaluationRow[] rows = [.. real.Select(row => new EvaluationRow(row.Key, HeldOutFigures.Of(row.Value)))];
        return new(partitions.Length, rows, [.. chosen], p)
        {
            Data = data,
            Checks = ConfoundCheck.All(data, chosen),
            Timeline = timelines[0] with { Hops = [.. timelines.SelectMany(timeline => timeline.Hops)] },
        };
    }

    private static IEnumerable<(string Name, IEnumerable<ScoredWindow> Windows)> Contenders(TestFold fold, DecoderSettings settings)
    {
        foreach (var each in Enum.GetValues<DetectorKind>().Select(detector => settings with { Detector = detector }))
        {
            yield return (each.DetectorName, fold.Judge(each));
        }

        var paper = settings with { Detector = DetectorKind.Paper, Denoising = DenoisingRule.Discard, Form = null };
        yield return ("ALL", fold.Judge(paper with { Denoising = DenoisingRule.None }));
        yield return ("L", fold.Judge(paper with { KeepHigh = 0 }));
        yield return ("H", fold.Judge(paper with { KeepLow = 0 }));
        yield return ("L∪H", fold.Judge(paper));
        yield return ("CSP+LDA", fold.JudgeByCspLda());
    }
}
