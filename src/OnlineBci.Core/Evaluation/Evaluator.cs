using OnlineBci.Core.Connectivity;
using OnlineBci.Core.Epochs;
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
    /// <summary>The name of the row of the standard pipeline.</summary>
    public const string Standard = "CSP+LDA";

    /// <summary>Leaves out each run in turn, or blocks of a single one, unless the plan has recordings to test on.</summary>
    /// <exception cref="InputException">The recordings give no model or no test, or one would both fit and test.</exception>
    public static EvaluationResult Run(
        IReadOnlyList<EegRun> runs, Paradigm cues, DecoderSettings settings, EvaluationPlan plan, IProgress<double>? progress = null)
    {
        plan.RequireApart(runs);
        EegRun[] all = [.. runs, .. plan.Tests];
        var data = Calibrator.Prepare(all, cues, settings);
        var trials = data.Epochs;
        var partitions = plan.Tests.Count > 0 ? Partition.Fixed(all, runs.Count) : Partition.All(all, trials);
        RequireTrials(partitions, data);
        var random = new Random(0);
        Epoch[][] shuffles = [.. Enumerable.Range(0, plan.Permutations).Select(_ => Epoch.Shuffle(trials, random))];
        var real = new OrderedDictionary<string, List<ScoredWindow>>();
        var shuffled = Array.ConvertAll(shuffles, _ => new List<ScoredWindow>());
        var timelines = new List<Activations>();
        var graphShares = new List<double>();
        var idle = new List<IdleFigures>();
        var done = 0.0;
        void Step() => progress?.Report(++done / partitions.Length / (2 + plan.Permutations));

        foreach (var alike in partitions.Index().GroupBy(partition => partition.Item.Training))
        {
            var training = new FoldTraining(alike.First().Item, trials, settings, plan.Baselines);
            graphShares.Add(training.GraphShare());
            if (plan.Idle.Count > 0)
            {
                idle.Add(IdleFigures.Of(training.InUse, plan.Idle));
            }

            foreach (var (index, partition) in alike)
            {
                var fold = new TestFold(all, trials, training, partition, index) { Adapts = plan.Adapts };
                Step();
                foreach (var (name, windows) in Contenders(fold, settings, plan))
                {
                    real.TryAdd(name, []);
                    real[name].AddRange(windows);
                }

                timelines.Add(fold.Timeline());
                Step();
                foreach (var (labels, windows) in shuffles.Zip(shuffled))
                {
                    windows.AddRange(fold.Judge(settings, labels));
                    Step();
                }
            }
        }

        var chosen = real[settings.DetectorName];
        if (chosen.DistinctBy(window => window.Imagery).Count() < 2)
        {
            throw new InputException(
                "The tested recordings need trials of both imagery and rest. Add some, or give a recording of rest alone to --idle.");
        }

        var auc = AucEstimate.Of(chosen).Value;
        var asHigh = shuffled.Count(windows => AucEstimate.Of(windows).Value >= auc);
        EvaluationRow[] rows = [.. real.Select(row => new EvaluationRow(row.Key, HeldOutFigures.Of(row.Value)))];
        return new(partitions.Length, rows, [.. chosen], shuffles is [] ? null : (1.0 + asHigh) / (1 + shuffles.Length))
        {
            Plan = plan,
            Data = data,
            GraphShare = graphShares.Average(),
            Idle = idle is [] ? null : IdleFigures.Mean(idle),
            Checks = ConfoundCheck.All(data, chosen),
            Timeline = timelines[0] with { Hops = [.. timelines.SelectMany(timeline => timeline.Hops)] },
        };
    }

    private static void RequireTrials(Partition[] partitions, TrainingSet data)
    {
        if (Array.Find(partitions, partition => !data.Epochs.Any(partition.Tests)) is { } empty)
        {
            throw new InputException(string.Join(' ', [
                $"'{empty.Training[empty.TestRun].Name}' has no trial of its own to test.",
                .. data.Remarks,
                "Leave it out or, if it is a recording of rest, give it to --idle."]));
        }
    }

    private static IEnumerable<(string Name, IEnumerable<ScoredWindow> Windows)> Contenders(
        TestFold fold, DecoderSettings settings, EvaluationPlan plan)
    {
        if (plan is { ComparesDetectors: true, Adapts: false })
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
        }
        else
        {
            yield return (settings.DetectorName, fold.Judge(settings));
        }

        // It cannot adapt, so it would be no fair match.
        if (!plan.Adapts)
        {
            yield return (Standard, fold.JudgeByCspLda());
        }
    }
}
