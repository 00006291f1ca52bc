using OnlineBci.Core.Classifiers;
using OnlineBci.Core.Models;
using OnlineBci.Core.Numerics;
using OnlineBci.Core.Settings;
using OnlineBci.Core.Simulation;
using OnlineBci.Core.Tests.Preprocessing;
using OnlineBci.Core.Training;

namespace OnlineBci.Core.Tests.Training;

/// <summary>What makes a calibration quick and small must not change what it finds.</summary>
public sealed class CalibrationCostTests
{
    private static readonly Take Session = Take.Of(160);
    private static readonly Take Unseen = Take.Of(60, seed: 3);

    [Fact]
    public void One_core_gives_the_same_bytes_as_all()
    {
        // Work inside a worker stays on its thread.
        var alone = Cores.Map([true, false], fits => fits ? Calibrate(Session, new()).ToJson() : [])[0];
        Assert.Equal(alone, Calibrate(Session, new()).ToJson());
    }

    [Fact]
    public void Signal_far_from_the_trials_is_not_kept_and_not_missed()
    {
        var take = Take.Of(600);
        var sparse = take with { Cues = [.. take.Cues.Where(cue => cue.Time is > 100 and < 170 or > 400 and < 470)] };
        var kept = Calibrator.Prepare([sparse.AsRun()], SimulatedRuns.Cues, new());
        var whole = kept with { Windows = Core.Epochs.RunWindows.Cut(kept, sparse.AsRun(), 0, near: null) };

        Assert.InRange(kept.Windows.Length, 2 * 140, 2 * 200);
        var expected = Unseen.Decode(Calibrator.Fit(whole.LabelledBy(kept.Epochs)).Model);
        Take.AssertSame(expected, Unseen.Decode(Calibrator.Fit(kept).Model), 1e-3);
    }

    [Fact]
    public void A_short_hop_is_fitted_on_four_windows_a_second_and_decides_on_the_same_scale()
    {
        var smooth = Calibrate(Session, new() { HopSeconds = 0.0625 });
        var quarter = Calibrate(Session, new() { HopSeconds = 0.25 });
        var (often, seldom) = (Unseen.Decode(smooth).Where(row => row.Time % 0.25 == 0 && row.Time > 3), Unseen.Decode(quarter));
        double[] a = [.. often.Select(row => row.Llr)], b = [.. seldom.Where(row => row.Time > 3).Select(row => row.Llr)];

        Assert.Equal((0.0625, quarter.HeldOut), (smooth.Settings.HopSeconds, smooth.HeldOut));
        Assert.InRange(Vectors.Dot(a, b) / Vectors.Dot(b, b), 0.9, 1.05);
    }

    [Theory]
    [InlineData(30, 100, 1)]
    [InlineData(100, 37, 1e-12)]
    public void The_solver_that_forms_no_covariance_finds_the_same_weights(int windows, int features, double unit)
    {
        var random = new Random(windows);
        float[][] Rows(double mean) => [.. Enumerable.Range(0, windows).Select(
            _ => Enumerable.Range(0, features).Select(i => (float)(unit * (mean + (random.NextDouble() * (1 + (i % 7)))))).ToArray())];
        var (rest, imagery) = (Rows(5), Rows(5.5));

        static double[][] Doubles(float[][] rows) => [.. rows.Select(row => Singles.ToDoubles(row))];
        var expected = Lda.Fit(Doubles(rest), Doubles(imagery), 0.7);
        var weights = Lda.WeightsFor(new(rest), new(imagery), new([new float[features]], aboutZero: true), 0.7);

        Close.Equal(expected.Weights.Select(weight => weight * unit), weights.Select(weight => weight * unit), 1e-4);
    }

    [Fact]
    public void Work_on_the_cores_stops_at_the_next_item_and_reports_the_first_failure()
    {
        using var stop = new CancellationTokenSource();
        var done = 0;
        int Step(int item)
        {
            stop.Cancel();
            return Interlocked.Increment(ref done);
        }

        int[] items = [.. Enumerable.Range(0, 10_000)];
        Assert.Throws<OperationCanceledException>(() => Cores.Until(() => Cores.Map(items, Step), stop.Token));
        Assert.InRange(done, 1, Environment.ProcessorCount);
        Assert.Equal("7", Assert.Throws<InputException>(() => Cores.Map(items, i => i < 7 ? i : throw new InputException($"{i}"))).Message);
    }

    private static Model Calibrate(Take take, DecoderSettings settings) =>
        Calibrator.Calibrate([take.AsRun()], SimulatedRuns.Cues, settings).Model;
}
