using OnlineBci.Core.Classifiers;
using OnlineBci.Core.Connectivity;
using OnlineBci.Core.Features;
using OnlineBci.Core.Metrics;
using OnlineBci.Core.Numerics;
using OnlineBci.Core.Paradigms;

namespace OnlineBci.Core.Studies;

/// <summary>The upper triangle of a Laplacian, with the index of its trial in order of time, and that trial's state.</summary>
internal sealed record LabelledGraph(int Trial, bool Imagery, double[] Laplacian);

/// <summary>The paper's J analysis of a set of graphs, with two checks that the paper lacks: shuffled labels and held-out trials.</summary>
internal static class PaperAnalysis
{
    private const int Blocks = 5;

    public static bool HasEnough(IEnumerable<LabelledGraph> graphs) =>
        graphs.DistinctBy(graph => graph.Trial).CountBy(graph => graph.Imagery).Count(state => state.Value >= Paradigm.MinTrials) == 2;

    /// <summary>One result for each subspace. All of them see the same shuffles and the same folds.</summary>
    public static Separation[] Run(LabelledGraph[] graphs, IEnumerable<(string Name, Denoising Denoising)> subspaces, int shuffles) =>
        [.. subspaces.Select(subspace => Separate(subspace.Name, Denoise(graphs, subspace.Denoising), shuffles))];

    private static Separation Separate(string name, LabelledGraph[] graphs, int shuffles)
    {
        var random = new Random(1);
        var fits = Cores.Map([graphs, .. Enumerable.Range(0, shuffles).Select(_ => Shuffle(graphs, random))], labelled =>
        {
            var rule = Fit(labelled);
            return new FittedJ([.. JDivergence.Components(rule).OrderDescending()], JDivergence.Scores(rule));
        });

        var scores = Cores.Map([.. Enumerable.Range(0, Blocks)], block => HoldOut(graphs, block))
            .SelectMany(block => block)
            .ToLookup(scored => scored.Imagery, scored => scored.Score);
        var (j, auc) = scores.Count == 2
            ? (JDivergence.OfScores(scores[false], scores[true]), RocCurve.Area(RocCurve.Points(scores[false], scores[true])))
            : (0, 0.5);
        return new(name, fits[0], FittedJ.Mean(fits[1..]), j, auc);
    }

    private static LabelledGraph[] Denoise(LabelledGraph[] graphs, Denoising denoising)
    {
        var nodes = Triangle.Unpack(graphs[0].Laplacian).Rows;
        var denoised = GraphFeatures.OfAll([.. graphs.Select(graph => Singles.Of(graph.Laplacian))], nodes, denoising);
        return [.. graphs.Zip(denoised, (graph, laplacian) => graph with { Laplacian = Singles.ToDoubles(laplacian) })];
    }

    private static Qda Fit(IEnumerable<LabelledGraph> graphs)
    {
        var states = graphs.ToLookup(graph => graph.Imagery, graph => graph.Laplacian);
        return Qda.Fit([.. states[false]], [.. states[true]]);
    }

    // Whole trials change their label: the windows of a trial resemble each other, and the shuffled value must keep that.
    private static LabelledGraph[] Shuffle(LabelledGraph[] graphs, Random random)
    {
        LabelledGraph[] trials = [.. graphs.DistinctBy(graph => graph.Trial)];
        bool[] states = [.. trials.Select(trial => trial.Imagery)];
        random.Shuffle(states);
        var stateOf = trials.Select(trial => trial.Trial).Zip(states).ToDictionary();
        return [.. graphs.Select(graph => graph with { Imagery = stateOf[graph.Trial] })];
    }

    // Scores one block of consecutive trials by a fit on the others, less the trial on either side of it.
    private static (bool Imagery, double Score)[] HoldOut(LabelledGraph[] graphs, int block)
    {
        int[] trials = [.. graphs.Select(graph => graph.Trial).Distinct().Order()];
        int first = trials[block * trials.Length / Blocks], last = trials[((block + 1) * trials.Length / Blocks) - 1];
        LabelledGraph[] training = [.. graphs.Where(graph => graph.Trial < first - 1 || graph.Trial > last + 1)];
        if (training.CountBy(graph => graph.Imagery).Count(state => state.Value >= 2) < 2)
        {
            return [];
        }

        var rule = Fit(training);
        return [.. graphs.Where(graph => graph.Trial >= first && graph.Trial <= last).Select(g => (g.Imagery, rule.Score(g.Laplacian)))];
    }
}
