using Microsoft.Extensions.Logging.Abstractions;
using OnlineBci.Core;
using OnlineBci.Core.Evaluation;
using OnlineBci.Core.Metrics;
using OnlineBci.Sessions.Workflow;

namespace OnlineBci.Tests.Workflow;

public sealed class RunAccuracyTests
{
    [Theory]
    [InlineData(true, 0.05, 0.9, 0.96, 0.97)]
    [InlineData(false, 0.05, 0.9, 0.9, 0.99)]
    [InlineData(false, 0.05, 1.0, 1.0)]
    [InlineData(true, 0.1, 0.6, 0.85, 0.86, 0.85, 0.86, 0.85)]
    [InlineData(false, 0.1, 0.85, 0.85, 0.85, 0.85, 0.85)]
    [InlineData(false, 0.1, 0.8, 0.81, 0.82, 0.83, 0.84, 0.85)]
    [InlineData(false, 0.1, 0.85, 0.85, 0.78, 0.9, 0.85, 0.85)]
    [InlineData(false, 0.1, 0.65, 0.65, 0.65, 0.65, 0.65, 0.65)]
    public void Only_a_sure_ceiling_or_a_long_high_plateau_is_enough(bool enough, double margin, params double[] aucs)
    {
        LearningPoint[] points = [.. aucs.Select((auc, i) => new LearningPoint(5 + (3 * i), Figures(5 + (3 * i), auc, margin)))];
        var suspect = points[^1] with { Figures = points[^1].Figures with { Suspicion = "The eyes." } };

        Assert.Equal(enough, new RunAccuracy(points).IsEnough);
        Assert.False(new RunAccuracy([.. points[..^1], suspect]).IsEnough);
        Assert.False(new RunAccuracy(points, "It failed.").IsEnough);
    }

    [Fact]
    public void Fits_run_one_at_a_time_outlive_a_failure_and_end_with_the_run()
    {
        var fits = new InterimFits(NullLogger.Instance);
        var started = 0;
        var cancelled = false;
        void PollUntil(int trials, Func<CancellationToken, HeldOutFigures> fit, Func<bool> done) => Wait.Until(
            () =>
            {
                fits.Poll(trials, fit);
                return done();
            },
            () => $"{fits.Accuracy}");
        HeldOutFigures Endless(CancellationToken ended)
        {
            Interlocked.Increment(ref started);
            cancelled = ended.WaitHandle.WaitOne();
            throw new OperationCanceledException(ended);
        }

        PollUntil(5, _ => throw new InputException("Too few."), () => fits.Accuracy.Problem == "Too few.");
        PollUntil(8, _ => Figures(7, 0.8, 0.2), () => fits.Accuracy is { Problem: null, Points: [{ Trials: 7 }] });
        PollUntil(11, Endless, () => started > 0);
        fits.Poll(50, Endless);
        fits.Poll(50, Endless);
        fits.Dispose();
        PollUntil(50, Endless, () => cancelled);

        Assert.Equal(1, started);
        Assert.Null(fits.Accuracy.Problem);
    }

    private static HeldOutFigures Figures(int trials, double auc, double margin) => new(trials, trials, 1, auc, auc - margin, 1, auc);
}
