using OnlineBci.Core.Evaluation;
using OnlineBci.Core.Signals;
using OnlineBci.Core.Simulation;

namespace OnlineBci.Core.Tests.Evaluation;

public sealed class EvaluatorTests
{
    private static readonly EegRun[] Runs =
        [.. Enumerable.Range(1, 2).Select(seed => SimulatedRuns.Record(new EegSimulator(8, seed: seed), seed, seconds: 150))];

    [Theory]
    [InlineData(1, 5)]
    [InlineData(2, 2)]
    public void Each_trial_is_tested_once_and_no_sample_near_it_is_trained_on(int files, int folds)
    {
        EegRun[] runs = [.. Runs.Take(files).Select(InSmallBlocks)];
        var trials = SimulatedRuns.Cues.Epochs([.. runs.Select(run => run.Cues)]);
        var partitions = Partition.All(runs, trials);
        Assert.Equal(folds, partitions.Length);
        Assert.All(trials, trial =>
        {
            var training = Assert.Single(partitions, partition => partition.Tests(trial)).Training[trial.Run];
            Assert.DoesNotContain(
                training.Read().SelectMany(block => block.Times.ToArray()), time => time > trial.Start - 2 && time < trial.End + 2);
        });
        Assert.Equal(
            files == 1 ? 1 : 0, partitions[1].Training.Sum(run => run.Read().Count(block => block.AfterGap && block.Times.Span[0] > 0)));
    }

    [Fact]
    public void Real_cues_beat_every_permutation()
    {
        var evaluation = Evaluator.Run(Runs, SimulatedRuns.Cues, new(), new() { Permutations = 4 });
        Assert.Equal(["fused", "graph", "paper", "ALL", "L", "H", "L∪H", "CSP+LDA"], evaluation.Rows.Select(row => row.Name));
        Assert.Equal(0.2, evaluation.PValue);
        Assert.InRange(evaluation.Rows[^1].Figures.Auc, 0.6, evaluation.Rows[0].Figures.Auc);
    }

    [Fact]
    public void Cues_that_mean_nothing_leave_every_row_at_chance()
    {
        // Every four trials hold two of each state, so these cues are blind to it.
        static Cue Relabel(Cue cue, int i) => cue with { Label = i / 4 % 2 == 0 ? "mi" : "rest" };
        EegRun[] runs = [.. Runs.Select(run => run with { Cues = [.. run.Cues.Select(Relabel)] })];
        Assert.All(
            Evaluator.Run(runs, SimulatedRuns.Cues, new(), new()).Rows, row => Assert.False(row.Figures.BeatsChance, row.ToString()));
    }

    private static EegRun InSmallBlocks(EegRun run)
    {
        var whole = run.Read().Single();
        return run with
        {
            Read = () => Enumerable.Range(0, 150).Select(
                i => new SampleBlock(whole.Values.Slice(i * 2000, 2000), whole.Times.Slice(i * 250, 250))),
        };
    }
}
