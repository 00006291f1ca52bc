using OnlineBci.Core.Detection;
using OnlineBci.Core.Evaluation;
using OnlineBci.Core.Paradigms;
using OnlineBci.Core.Signals;
using OnlineBci.Core.Simulation;
using OnlineBci.Core.Tests.Preprocessing;
using OnlineBci.Core.Training;

namespace OnlineBci.Core.Tests.Evaluation;

public sealed class EvaluationPlanTests
{
    private static readonly Take First = Take.Of(100, seed: 2);
    private static readonly Take Second = Take.Of(80, seed: 4);
    private static readonly Take Third = Take.Of(40, seed: 6);

    [Fact]
    public void Test_and_idle_recordings_are_decoded_by_the_model_that_calibrate_gives()
    {
        var calibration = Calibrator.Calibrate([First.AsRun()], SimulatedRuns.Cues);
        var trials = SimulatedRuns.Cues.Epochs([Second.Cues]);
        var tested = Second.Decode(calibration.Model).Where(row => trials.Any(trial => trial.Holds(row.Time - 1, row.Time)));
        var idle = Third.Decode(calibration.Model);
        var activations = string.Concat(idle.Select(row => row.Imagery ? 'x' : ' ')).Split(' ').Count(on => on.Length > 0);

        var result = Evaluate(new() { Tests = [Second.AsRun()], Idle = [Third.AsRun()] });

        Close.Equal(tested.Select(row => row.Llr), result.HeldOut.Select(window => window.Llr), 1e-9);
        Assert.Equal(calibration.Branches[0].Share, result.GraphShare, 1e-9);
        Assert.InRange(activations, 2, 10);
        Assert.Equal(activations / (39.5 / 60), result.Idle!.FalsePerMinute, 1e-9);
        Assert.Equal(idle.Average(row => row.Imagery ? 1.0 : 0), result.Idle.ShareOn, 1e-9);
    }

    [Fact]
    public void Adapting_uses_a_cue_only_after_its_trial()
    {
        var swappedFrom = SimulatedRuns.Cues.Epochs([Second.Cues])[6];
        Cue Swap(Cue cue) => cue.Time < swappedFrom.Start || !GuidedCues.IsTrial(cue)
            ? cue : cue with { Label = cue.Label == GuidedCues.Rest ? GuidedCues.Imagery : GuidedCues.Rest };
        Decision[] Decode(IReadOnlyList<Cue> cues) =>
            [.. RunDecoding.Decode(TestModels.Small, Second.AsRun(), SimulatedRuns.Cues.Epochs([cues]))];

        var changed = Decode(Second.Cues).Zip(Decode([.. Second.Cues.Select(Swap)])).First(rows => rows.First != rows.Second);

        Assert.InRange(changed.First.Time, swappedFrom.End + 0.01, swappedFrom.End + 1);
    }

    [Fact]
    public void A_recording_never_both_fits_and_tests_whatever_its_name()
    {
        EvaluationPlan[] plans =
        [
            new() { Tests = [First.AsRun("copy")] },
            new() { Idle = [First.AsRun("copy")] },
            new() { Baselines = [First.AsRun("copy")] },
            new() { Baselines = [Third.AsRun("copy")], Idle = [Third.AsRun()] },
            new() { Baselines = [Third.AsRun("copy")], Tests = [Third.AsRun()] },
        ];

        Assert.All(plans, plan => Assert.Matches("'copy'.* both fit", Refusal(plan)));
        Assert.Contains("repeat samples", Refusal(new() { Tests = [First.With((value, _, _) => 2 * value).AsRun()] }));
    }

    [Fact]
    public void Recordings_that_can_show_nothing_are_refused()
    {
        var restOnly = Second with { Cues = [.. Second.Cues.Where(cue => cue.Label == GuidedCues.Rest)] };

        Assert.Contains("'uncued' has no trial", Refusal(new() { Tests = [(Second with { Cues = [] }).AsRun("uncued")] }));
        Assert.Contains("both imagery and rest", Refusal(new() { Tests = [restOnly.AsRun()] }));
        Assert.Contains("'flat' has no window", Refusal(new() { Idle = [Third.With((_, _, _) => 0).AsRun("flat")] }));
    }

    private static EvaluationResult Evaluate(EvaluationPlan plan) =>
        Evaluator.Run([First.AsRun()], SimulatedRuns.Cues, new(), plan with { ComparesDetectors = false });

    private static string Refusal(EvaluationPlan plan) => Assert.Throws<InputException>(() => Evaluate(plan)).Message;
}
