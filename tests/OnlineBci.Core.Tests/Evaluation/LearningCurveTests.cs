using OnlineBci.Core.Evaluation;
using OnlineBci.Core.Paradigms;
using OnlineBci.Core.Signals;
using OnlineBci.Core.Simulation;

namespace OnlineBci.Core.Tests.Evaluation;

public sealed class LearningCurveTests
{
    private static readonly EegRun[] Runs =
        [.. Enumerable.Range(1, 2).Select(seed => SimulatedRuns.Record(new EegSimulator(8, seed: seed), seed, seconds: 150))];

    private static readonly Epoch[] Trials = SimulatedRuns.Cues.Epochs([.. Runs.Select(run => run.Cues)]);

    [Fact]
    public void Every_point_is_tested_on_all_trials()
    {
        var curve = LearningCurve.Of(Runs, SimulatedRuns.Cues, new());

        Assert.Empty(curve.Remarks);
        Assert.Equal([5, 10], curve.Points.Take(2).Select(point => point.Trials));
        Assert.Equal(Trials.CountBy(trial => (trial.Run, trial.State)).Min(count => count.Value), curve.Points[^1].Trials);
        Assert.All(curve.Points, point => Assert.Equal(Trials.Length, point.Figures.ImageryTrials + point.Figures.RestTrials));
        Assert.NotEqual(curve.Points[0].Figures, curve.Points[1].Figures);
        Assert.True(curve.Points[^1].Figures.BeatsChance);
    }

    [Fact]
    public void A_short_calibration_holds_nothing_of_the_tested_run_or_after_its_last_trial()
    {
        var partition = Partition.All(Runs, Trials)[1].First(5, [.. Trials.Where(trial => trial.Run == 0)]);

        Assert.Equal([5, 5], partition.Chosen!.CountBy(trial => trial.State).Select(count => count.Value));
        Assert.Equal(Trials[0], partition.Chosen![0]);
        Assert.Equal(partition.Chosen[^1].End, partition.Training[0].Read().Last().Times.Span[^1], tolerance: 0.11);
        Assert.Empty(partition.Training[1].Read());
    }

    [Fact]
    public void Too_few_trials_give_a_remark_and_no_point()
    {
        var curve = LearningCurve.Of([Runs[0] with { Cues = [.. Runs[0].Cues.Take(10)] }], SimulatedRuns.Cues, new());

        Assert.Empty(curve.Points);
        Assert.Contains("needs 5. Add recordings.", Assert.Single(curve.Remarks));
    }
}
