using OnlineBci.Core.Classifiers;
using OnlineBci.Core.Connectivity;
using OnlineBci.Core.Decisions;
using OnlineBci.Core.Detection;
using OnlineBci.Core.Epochs;
using OnlineBci.Core.Metrics;
using OnlineBci.Core.Models;
using OnlineBci.Core.Paradigms;
using OnlineBci.Core.Settings;
using OnlineBci.Core.Signals;
using OnlineBci.Core.Simulation;
using OnlineBci.Core.Training;

namespace OnlineBci.Core.Tests.Training;

public sealed class CalibratorTests
{
    private const int Channels = 12;
    private static readonly EegRun Training = SimulatedRuns.Record(new EegSimulator(Channels, seed: 1), seed: 1, seconds: 220);
    private static readonly EegRun Unseen = SimulatedRuns.Record(new EegSimulator(Channels, seed: 2), seed: 2, seconds: 220);
    private static readonly TrainingSet Data = Calibrator.Prepare([Training], SimulatedRuns.Cues, new());

    [Fact]
    public void Fused_decodes_an_unseen_session_better_than_the_graph_alone()
    {
        var (fused, graph) = (OnUnseen(Fit(new())), OnUnseen(Fit(new() { Detector = DetectorKind.Graph })));
        Assert.InRange(fused.Auc, graph.Auc + 0.05, 1);
    }

    [Fact]
    public void The_held_out_interval_holds_the_AUC_of_an_unseen_session()
    {
        var model = Fit(new());
        Assert.True(model.Content.HeldOut.BeatsChance);
        Assert.InRange(OnUnseen(model).Auc, model.Content.HeldOut.AucLow, model.Content.HeldOut.AucHigh);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void Shuffled_cues_are_not_better_than_chance_and_leave_probabilities_near_a_half(int seed)
    {
        var model = Calibrator.Fit(Data with { Epochs = Epoch.Shuffle(Data.Epochs, new Random(seed)) }).Model;
        Assert.Equal("not better than chance", model.Content.HeldOut.Verdict);
        Assert.InRange(Decode(model).Average(decision => Math.Abs(decision.Probability - 0.5)), 0, 0.1);
    }

    [Fact]
    public void Progress_rises_to_one_and_a_cancellation_stops_the_work()
    {
        var shares = new List<double>();
        Calibrator.Calibrate(
            [Training], SimulatedRuns.Cues, progress: new Listener(shares.Add), cancellation: TestContext.Current.CancellationToken);
        Assert.Equal(shares.Order(), shares);
        Assert.Equal(1, shares[^1]);

        using var stop = new CancellationTokenSource();
        Assert.Throws<OperationCanceledException>(
            () => Calibrator.Calibrate(
                [Training], SimulatedRuns.Cues, progress: new Listener(_ => stop.Cancel()), cancellation: stop.Token));
    }

    [Fact]
    public void Pinned_choices_are_kept()
    {
        var detector = Fit(new() { Denoising = DenoisingRule.Discard, KeepLow = 2, KeepHigh = 7, Form = "quadratic" })
            .Content.Detector;
        Assert.Equal(new Denoising(DenoisingRule.Discard, 2, 7), detector.Denoising);
        Assert.IsType<Qda>(detector.Graph);
    }

    [Fact]
    public void The_graph_turns_quadratic_where_only_the_variance_tells_the_states_apart()
    {
        var random = new Random(1);
        var usual = Data.Windows[Data.Labelled.First()].NewSamples;
        TrainingWindow Scatter(TrainingWindow window, int i)
        {
            // The same signal in every hop, but for a little noise that is louder from just before an imagery window on.
            var isLoud = Enumerable.Range(i, 2).Any(
                at => at < Data.Windows.Length && Data.Windows[at].Epoch >= 0 && Data.StateOf(at) == MentalState.Imagery);
            double Noise() => (isLoud ? 0.03 : 0.01) * (random.NextDouble() - 0.5);
            return window with { NewSamples = [.. window.NewSamples.Select((_, at) => (float)(usual[at % usual.Length] + Noise()))] };
        }

        var settings = new DecoderSettings { Detector = DetectorKind.Graph, Measure = Measure.Coherence };
        var scattered = Data with { Windows = [.. Data.Windows.Select(Scatter)], Settings = settings };
        Assert.IsType<Qda>(Calibrator.Fit(scattered).Model.Content.Detector.Graph);
        Assert.IsType<Lda>(Fit(scattered.Settings).Content.Detector.Graph);
    }

    [Theory]
    [InlineData(4)]
    [InlineData(5)]
    [InlineData(7)]
    public void Even_a_few_channels_leave_eigenvalues_to_denoise(int channels)
    {
        var denoising = TestModels.Calibrate(channels).Content.Detector.Denoising;
        Assert.InRange(channels - denoising.Low - denoising.High, 2, channels - 2);
    }

    [Theory]
    [InlineData(0.05, 0)]
    [InlineData(0.3, 0)]
    [InlineData(0.1, 1)]
    public void The_threshold_is_the_quantile_of_rest_that_the_false_positive_rate_names(double rate, double hysteresis)
    {
        // Rest rises evenly from 0 to 10 nats, so the share `rate` of it lies above 10 (1 - rate).
        int[] rest = [.. Data.Labelled.Where(i => Data.StateOf(i) == MentalState.Rest)];
        double[] llrs = [.. Data.Windows.Select((_, i) => Array.IndexOf(rest, i) is >= 0 and var rank ? 10.0 * rank / rest.Length : -5)];
        var threshold = ThresholdFitting.Fit(Data with { Settings = new() { FalsePositiveRate = rate, Hysteresis = hysteresis } }, llrs);
        Assert.Equal((10 * (1 - rate)) - hysteresis, threshold, 15.0 / rest.Length);
    }

    [Theory]
    [InlineData(0.05, 0)]
    [InlineData(0.3, 0)]
    [InlineData(0.1, 1)]
    public void The_wanted_false_positive_rate_holds_on_the_rest_of_an_unseen_session(double rate, double hysteresis)
    {
        var rest = SimulatedRuns.Cues.Epochs([Unseen.Cues]).Where(trial => trial.State == MentalState.Rest).ToArray();
        var found = Decode(Fit(new() { FalsePositiveRate = rate, Hysteresis = hysteresis }))
            .Where(decision => rest.Any(trial => trial.Holds(decision.Time - 1, decision.Time)))
            .Average(decision => decision.Imagery ? 1.0 : 0);

        // The windows of a trial go together, so the binomial error is that of the trials.
        Assert.Equal(rate, found, 2 * Math.Sqrt(rate * (1 - rate) / rest.Length));
    }

    [Fact]
    public void Hysteresis_holds_a_decision_until_the_evidence_is_clear()
    {
        var trigger = new SchmittTrigger(threshold: 1, hysteresis: 0.5);
        Assert.Equal([false, true, true, false, false], new[] { 1.4, 1.6, 0.6, 0.4, 1.4 }.Select(trigger.Decide));
    }

    [Fact]
    public void A_short_hop_keeps_the_memory_in_seconds()
    {
        var evidence = new EvidenceAccumulator(new DecoderSettings { HopSeconds = 0.0625 }.Retention);
        evidence.Add(1);
        Assert.Equal(0.4, Enumerable.Range(0, 8).Select(_ => evidence.Add(0)).ToArray()[^1], 1e-12);
    }

    [Fact]
    public void Other_options_together_still_decode()
    {
        var settings = new DecoderSettings { HopSeconds = 0.0625, Band = Band.Alpha, Measure = Measure.Plv, SegmentSeconds = 0.4 };
        var model = Calibrator.Fit(Calibrator.Prepare([Training], SimulatedRuns.Cues, settings)).Model;
        Assert.Equal([1, 1.0625, 1.125], Decode(model).Where(decision => decision.IsDecided).Take(3).Select(decision => decision.Time));
        Assert.InRange(OnUnseen(model).Auc, OnUnseen(Fit(new())).Auc - 0.05, 1);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(187_500)]
    [InlineData(double.NaN)]
    public void A_dead_channel_is_dropped_and_named(double value)
    {
        double[] samples = [.. Samples(Training).Select((sample, i) => i % Channels == 3 ? value : sample)];
        var data = Calibrator.Prepare([EegRun.Of("dead", Training.Layout, samples, Training.Cues)], SimulatedRuns.Cues, new());
        Assert.Contains($"Dropped as dead (flat, railed or NaN): {Training.Layout.Channels[3].Label}.",
            CalibrationRemarks.Of([Training], data, Calibrator.Fit(data).Model));
        Assert.Equal(Channels - 1, data.Montage.Channels.Length);
        Assert.Equal(Data.Labelled.Count(), data.Labelled.Count());
    }

    [Fact]
    public void Every_impossible_setting_is_named_at_once()
    {
        var settings = new DecoderSettings { SegmentSeconds = 1, KeepLow = 9, KeepHigh = 9, FalsePositiveRate = 5 };
        var message = Assert.Throws<InputException>(() => Calibrator.Prepare([Training], SimulatedRuns.Cues, settings)).Message;
        Assert.All(["Welch segments", "N_L and N_H", "false-positive rate"], phrase => Assert.Contains(phrase, message));
    }

    private static Model Fit(DecoderSettings settings) => Calibrator.Fit(Data with { Settings = settings }).Model;

    private static double[] Samples(EegRun run) => run.Read().Single().Values.ToArray();

    private static IReadOnlyList<Decision> Decode(Model model) => new Decoder(model, Unseen.Layout).Decode(Samples(Unseen));

    private static HeldOutFigures OnUnseen(Model model) => HeldOutFigures.Of(
    [
        .. from decision in Decode(model)
           from trial in SimulatedRuns.Cues.Epochs([Unseen.Cues]).Index()
           where trial.Item.Holds(decision.Time - 1, decision.Time)
           select new ScoredWindow(
               trial.Index, trial.Item.State == MentalState.Imagery, decision.WindowLlr, decision.Llr, decision.Imagery, 0),
    ]);

    private sealed class Listener(Action<double> told) : IProgress<double>
    {
        public void Report(double value) => told(value);
    }
}
