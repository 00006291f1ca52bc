using OnlineBci.Core.Evaluation;
using OnlineBci.Core.Metrics;
using OnlineBci.Core.Models;
using OnlineBci.Core.Signals;
using OnlineBci.Core.Simulation;
using OnlineBci.Core.Tests.Preprocessing;
using OnlineBci.Core.Training;

namespace OnlineBci.Core.Tests.Training;

/// <summary>Calibrations that mislead, and honest ones beside them.</summary>
public sealed class VerdictTests
{
    private static readonly Take Honest = Take.Of(seconds: 220, channels: 24, rate: 125);

    // Every four trials hold two of each state, so these cues are blind to it.
    private static readonly Take Blind =
        Honest with { Cues = [.. Honest.Cues.Select((cue, i) => cue with { Label = i / 4 % 2 == 0 ? "mi" : "rest" })] };

    [Fact]
    public void An_honest_run_passes_every_check()
    {
        var calibration = Calibrate(Honest);
        Assert.Equal(5, calibration.Checks.Count(check => check.Cure is null));
        Assert.All(calibration.Checks, check => Assert.Equal(("passed", true), (check.Outcome, check.Figures.Count > 0)));
        Assert.True(calibration.Model.HeldOut.IsSound);
    }

    [Fact]
    public void Each_state_in_its_own_file_is_suspect()
    {
        Take Only(string label, int seed) => Session(seed) with { Cues = [.. Honest.Cues.Select(cue => cue with { Label = label })] };
        AssertSuspect(Calibrate(Only("rest", 5), Only("mi", 6)), "follow time or the file");
    }

    [Fact]
    public void Each_state_in_its_own_half_is_suspect() => AssertSuspect(
        Calibrate(Honest with { Cues = [.. Honest.Cues.Select(cue => cue with { Label = cue.Time < 110 ? "mi" : "rest" })] }),
        "follow time");

    [Theory]
    [InlineData("mi", "T7")]
    [InlineData("rest", "Cz")]
    public void A_muscle_in_one_state_is_suspect_and_its_channel_is_named(string state, string label)
    {
        var noise = new Random(1);
        var channel = Nearest(label);
        AssertSuspect(
            Calibrate(Adding(Honest, state, [channel], _ => 40 * (noise.NextDouble() - 0.5))),
            $"35-46 Hz at {Honest.Layout.Channels[channel].Label}");
    }

    [Fact]
    public void Blinks_in_one_state_are_suspect() => AssertSuspect(
        Calibrate(Adding(Blind, "rest", [Nearest("Fp1"), Nearest("Fp2")], t => 120 * Math.Pow(Math.Sin(Math.PI * t), 20))), "blinks");

    [Fact]
    public void A_flicker_on_the_screen_is_suspect() => AssertSuspect(
        Calibrate(Adding(Blind, "mi", [Nearest("O1"), Nearest("O2")], t => 10 * Math.Sin(Math.Tau * 15 * t))), "what the person sees");

    [Fact]
    public void A_brief_response_to_the_cue_is_suspect() => AssertSuspect(
        Calibrate(Adding(Blind, "mi", [Nearest("Cz")], t => t < 1.2 ? 20 * Math.Sin(Math.Tau * 12 * t) : 0)), "response to the cue");

    [Fact]
    public void Samples_given_twice_count_once_whatever_their_unit_precision_and_start()
    {
        const int Skipped = 1037;
        var rounded = Blind.With((value, _, _) => Math.Round(value * 2) / 2e6).Declaring(channel => channel with { Unit = "V" });
        var cut = new Take(
            rounded.Layout,
            rounded.Samples[(Skipped * 24)..],
            [.. Blind.Cues.Select(cue => cue with { Time = cue.Time - (Skipped / 125.0) }).Where(cue => cue.Time > 0)]);
        var once = Calibrate(Blind).Model.HeldOut;
        var twice = Calibrate(Blind, cut);

        Assert.Equal((once.ImageryTrials, once.RestTrials), (twice.Model.HeldOut.ImageryTrials, twice.Model.HeldOut.RestTrials));
        Assert.Equal("not better than chance", twice.Model.HeldOut.Verdict);
        Assert.Contains(twice.Remarks, remark => remark.Contains("of run 1 repeat samples of run 0", StringComparison.Ordinal));

        var evaluation = Evaluator.Run([Blind.AsRun(), cut.AsRun()], SimulatedRuns.Cues, new(), new());
        Assert.Equal((once.ImageryTrials, false), (evaluation.Figures.ImageryTrials, evaluation.Figures.BeatsChance));
    }

    [Fact]
    public void Another_session_with_the_same_cues_is_no_repeat() =>
        Assert.Equal(2 * Calibrate(Honest).Model.HeldOut.RestTrials, Calibrate(Honest, Session(5)).Model.HeldOut.RestTrials);

    [Fact]
    public void A_minute_of_rest_under_one_cue_counts_for_two_trials_at_most()
    {
        var calibration = Calibrate(Honest, Session(5) with { Cues = [new(10, "rest", 60)] });
        Assert.InRange(calibration.HeldOut.CountBy(window => window.Trial).Max(trial => trial.Value), 10, 11);
        Assert.True(calibration.Model.HeldOut.IsSound);
    }

    [Theory]
    [InlineData(0.95, 0.85, "excellent")]
    [InlineData(0.95, 0.75, "good")]
    [InlineData(0.95, 0.65, "usable")]
    [InlineData(0.65, 0.55, "weak")]
    [InlineData(0.95, 0.45, "not better than chance")]
    public void A_verdict_is_at_most_one_step_above_its_lower_end(double auc, double low, string verdict) =>
        Assert.Equal(verdict, new HeldOutFigures(20, 20, 1, auc, low, 1, 0.8).Verdict);

    private static void AssertSuspect(Calibration calibration, string reason)
    {
        var stored = Model.Parse(calibration.Model.ToJson()).HeldOut;
        Assert.Equal("suspect", stored.Verdict);
        Assert.Contains(reason, stored.Advice);
        var failed = calibration.Checks.Single(check => $"{check.Finding} {check.Cure}".Contains(reason, StringComparison.Ordinal));
        Assert.Equal("failed", failed.Outcome);
        Assert.Contains(failed.Figures, group => group.All(figure => figure.IsBeyond));
    }

    private static Calibration Calibrate(params Take[] takes) =>
        Calibrator.Calibrate([.. takes.Select((take, i) => take.AsRun($"run {i}"))], SimulatedRuns.Cues);

    private static Take Session(int noise) =>
        Honest with
        {
            Samples = SimulatedRuns.Record(new EegSimulator(24, 125, noise), seed: 2, seconds: 220).Read()
            .Single().Values.ToArray()
        };

    private static int Nearest(string label) => Honest.Layout.Channels.Index()
        .MinBy(channel => ScalpPosition.Of(channel.Item.Label)!.Value.AngleTo(ScalpPosition.Of(label)!.Value)).Index;

    private static Take Adding(Take take, string state, int[] channels, Func<double, double> sinceCue) =>
        take.With((value, channel, time) =>
        channels.Contains(channel) && take.Cues.LastOrDefault(cue => cue.Time <= time) is { } cue && cue.Label == state && time < cue.Time
            + 4
            ? value + sinceCue(time - cue.Time)
            : value);
}
