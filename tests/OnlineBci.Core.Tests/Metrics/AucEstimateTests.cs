using MathNet.Numerics.Distributions;
using OnlineBci.Core.Metrics;

namespace OnlineBci.Core.Tests.Metrics;

public sealed class AucEstimateTests
{
    [Fact]
    public void It_is_the_share_of_pairs_in_the_right_order_with_ties_as_half()
    {
        var random = new Random(1);
        var windows = Windows(40, 3, trial => random.Next(5) + (trial % 2));
        var pairs = from imagery in windows
                    from rest in windows
                    where imagery.Imagery && !rest.Imagery && imagery.Fold == rest.Fold
                    select (Math.Sign(imagery.Llr - rest.Llr) + 1) / 2.0;
        Assert.Equal(pairs.Average(), AucEstimate.Of(windows).Value, 1e-12);
    }

    [Fact]
    public void Repeating_a_trial_in_more_windows_does_not_narrow_the_interval()
    {
        static double Score(int trial) => Math.Sin(trial * 12.9898) + (trial % 2 * 0.5);
        var (once, often) = (AucEstimate.Of(Windows(40, 1, Score)), AucEstimate.Of(Windows(40, 8, Score)));
        Assert.Equal(once.Error, often.Error, 1e-12);
        Assert.InRange(once.Value, once.Low + 0.05, once.High - 0.05);
    }

    [Fact]
    public void Five_trials_a_state_that_separate_perfectly_prove_little() =>
        Assert.InRange(AucEstimate.Of(Windows(10, 5, trial => trial % 2)).Low, 0.5, 0.7);

    [Theory]
    [InlineData(5, 0.5)]
    [InlineData(5, 0.8)]
    [InlineData(5, 0.95)]
    [InlineData(10, 0.9)]
    [InlineData(20, 0.8)]
    public void The_interval_holds_the_true_AUC_at_least_93_times_in_100(int trialsOfEach, double truth)
    {
        // A window's score has variance 1, of which its trial decides 0.7.
        var normal = new Normal(new Random(1));
        var shift = Math.Sqrt(2) * Normal.InvCDF(0, 1, truth);
        var covered = Enumerable.Range(0, 500).Count(_ =>
        {
            double[] trials = [.. normal.Samples().Take(2 * trialsOfEach)];
            var estimate = AucEstimate.Of(
                Windows(trials.Length, 5, i => (i % 2 * shift) + (Math.Sqrt(0.7) * trials[i]) + (Math.Sqrt(0.3) * normal.Sample())));
            return estimate.Low <= truth && truth <= estimate.High;
        });
        Assert.InRange(covered, 465, 500);
    }

    private static ScoredWindow[] Windows(int trials, int each, Func<int, double> score) =>
    [
        .. from trial in Enumerable.Range(0, trials)
           from _ in Enumerable.Range(0, each)
           let llr = score(trial)
           select new ScoredWindow(trial, trial % 2 == 1, llr, llr, llr > 0, trial / 10),
    ];
}
