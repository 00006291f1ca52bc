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

    private static ScoredWindow[] Windows(int trials, int each, Func<int, double> score) =>
    [
        .. from trial in Enumerable.Range(0, trials)
           from _ in Enumerable.Range(0, each)
           let llr = score(trial)
           select new ScoredWindow(trial, trial % 2 == 1, llr, llr, llr > 0, trial / 10),
    ];
}
