using OnlineBci.Core.Detection;
using OnlineBci.Core.Metrics;
using OnlineBci.Core.Models;
using OnlineBci.Core.Settings;
using OnlineBci.Core.Simulation;
using OnlineBci.Core.Tests.Preprocessing;
using OnlineBci.Core.Training;

namespace OnlineBci.Core.Tests.Detection;

public sealed class AtRestTests
{
    private static readonly Take Cued = Take.Of(220);

    [Fact]
    public void What_a_baseline_holds_stops_counting_as_imagery_and_the_verdict_stays()
    {
        var without = Calibrate(new());
        var with = Calibrate(new(), Fidgeting(seed: 5));
        var (fidgeting, imagining) = (Fidgeting(seed: 6), Uncued(seed: 7, imagining: true));

        Assert.InRange(On(fidgeting, without.Model), 0.5, 1);
        Assert.InRange(On(fidgeting, Model.Parse(with.Model.ToJson())), 0, On(fidgeting, without.Model) / 2);
        Assert.InRange(On(fidgeting, Calibrate(new() { SelfPaced = true }, Fidgeting(seed: 5)).Model), 0, 0.05);
        Assert.InRange(On(imagining, with.Model), 0.6, 1);
        Assert.Equal(without.Model.HeldOut, with.Model.HeldOut);
    }

    [Fact]
    public void A_self_paced_model_is_activated_less_often_at_rest_and_still_hits()
    {
        var (plain, selfPaced) = (Calibrate(new()), Calibrate(new() { SelfPaced = true }, Uncued(seed: 5)));
        var rest = Uncued(seed: 6, seconds: 240);
        int Activations(Model model) => rest.Decode(model).Select(row => row.Imagery).ToArray() is var on
            ? on.Where((now, i) => now && i > 0 && !on[i - 1]).Count() : 0;

        Assert.InRange(Activations(selfPaced.Model), 0, Activations(plain.Model) / 3);
        Assert.InRange(selfPaced.Activations.Hits, 0.6, 1);
        Assert.Equal(plain.Model.HeldOut, selfPaced.Model.HeldOut);
    }

    [Fact]
    public void Strong_alpha_is_no_evidence_for_imagery_whatever_the_rules_make_of_it()
    {
        var content = TestModels.Small.Content;
        var eager = content.Detector with { WindowScale = content.Detector.WindowScale with { Centre = -1000 } };
        var closedEyes = Uncued(seed: 6).With((value, channel, time) => value + (25 * Math.Sin((2 * Math.PI * 10.2 * time) + channel)));

        Assert.Equal(1, On(closedEyes, new(content with { Detector = eager with { PowerLimits = [] } })));
        Assert.All(closedEyes.Decode(new Model(content with { Detector = eager })).Skip(4), row =>
            Assert.True(row is { Imagery: false, Llr: <= 0, WindowLlr: <= 0, Quality: Quality.Good }));
        Assert.InRange(On(Uncued(seed: 6, imagining: true), new(content with { Detector = eager })), 0.97, 1);
    }

    [Fact]
    public void A_baseline_that_is_too_short_is_named() =>
        Assert.Contains("'baseline' has 4.5 s", Assert.Throws<InputException>(() => Calibrate(new(), Uncued(5, seconds: 5))).Message);

    [Fact]
    public void Hits_and_false_activations_are_counted_as_defined()
    {
        ScoredHop Rest(double margin) => new(margin, true, -1, 0);
        ScoredHop[] Trial(int number, params double[] margins) =>
            [.. margins.Select((margin, i) => new ScoredHop(margin, false, number, 0.5 + (i * 0.5)))];

        // The first trial is on too early to count. The second stays on into rest, which is no new activation.
        var timeline = new Activations(
            [Rest(1), Rest(-1), .. Trial(0, 1, -1, -1), .. Trial(1, -1, -1, 3), Rest(1), Rest(-1), Rest(1), Rest(1)], 0.5, 0);

        Assert.Equal(new(0.5, 40, 1.5), timeline.At(0));
        Assert.Equal(new(0.5, 0, 1.5), timeline.At(2));
        Assert.Equal(new(0, 0, null), timeline.At(4));
    }

    private static Calibration Calibrate(DecoderSettings settings, params Take[] baselines) =>
        Calibrator.CalibrateWithBaselines(
            [Cued.AsRun()], [.. baselines.Select(one => one.AsRun("baseline"))], SimulatedRuns.Cues, settings);

    private static double On(Take take, Model model) => take.Decode(model).Average(row => row.Imagery ? 1.0 : 0);

    private static Take Uncued(int seed, bool imagining = false, int seconds = 40)
    {
        var simulator = new EegSimulator(8, seed: seed) { Imagining = imagining };
        var samples = new double[seconds * 250 * 8];
        simulator.Fill(samples);
        return new(simulator.Layout, samples, []);
    }

    // It has the ERD of imagery, and a rhythm of its own that the cued trials never show.
    private static Take Fidgeting(int seed) =>
        Uncued(seed, imagining: true)
            .With((value, channel, time) => value + (channel is 0 or 7 ? 5 * Math.Sin(2 * Math.PI * 16.3 * time) : 0));
}
