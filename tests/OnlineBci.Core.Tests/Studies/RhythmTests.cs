using OnlineBci.Core.Epochs;
using OnlineBci.Core.Paradigms;
using OnlineBci.Core.Settings;
using OnlineBci.Core.Signals;
using OnlineBci.Core.Studies;
using OnlineBci.Core.Tests.Expected;
using OnlineBci.Core.Tests.Preprocessing;
using OnlineBci.Core.Training;

namespace OnlineBci.Core.Tests.Studies;

/// <summary>ERD/ERS, spectra and patterns on the signal of make_rhythms.py, whose trials follow each other without a pause.</summary>
public sealed class RhythmTests
{
    private const int Rate = 160;
    private const int Trials = 24;
    private const int C3 = 1;

    private static readonly string[] Labels = ["Fz", "C3", "Cz", "C4", "P3", "Pz", "P4", "Oz"];
    private static readonly Paradigm Cues = new(["mi"], ["rest"], 4);
    private static readonly Take Signal = Generate();

    // Hops of 0.3 s do not keep step with the cues, and windows of 0.6 s are shorter than a wavelet.
    [Theory]
    [InlineData(1, 0.5)]
    [InlineData(0.6, 0.3)]
    [InlineData(2, 2)]
    public void ERD_agrees_with_MNE_whatever_the_windows(double window, double hop)
    {
        var erd = TimeFrequency.Of(Prepare(Signal, new() { WindowSeconds = window, HopSeconds = hop }), [1, 2, 3]);

        static IEnumerable<double> Thinned(double[][] map) =>
            map.Where((_, frequency) => frequency % 3 == 1).SelectMany(row => row.Where((_, time) => time % 5 == 0));
        Close.Equal(ExpectedValues.Rows("erd.imagery").SelectMany(row => row), erd.Maps.SelectMany(map => Thinned(map.Imagery)), 0.05);
        Close.Equal(ExpectedValues.Rows("erd.rest").SelectMany(row => row), erd.Maps.SelectMany(map => Thinned(map.Rest)), 0.05);
        var alpha = erd.Maps[0].Imagery.Where((_, i) => erd.Frequencies[i] is >= 8 and <= 13).ToArray();
        Close.Equal(erd.Times.Select((_, t) => alpha.Average(row => row[t])), erd.Maps[0].Courses[0].Change.Select(mean => mean.Value));
    }

    [Fact]
    public void Spectra_and_signed_r2_agree_with_MNE()
    {
        var spectra = StateSpectra.Of(Prepare(Signal))!;

        var r2 = spectra.Bins.SelectMany(row => row).Select(bin => bin.SignedR2);
        Close.Equal(ExpectedValues.Rows("r2").SelectMany(row => row), r2, 1e-4);
        Close.Equal(ExpectedValues.Vector("r2.significant"), [spectra.SignificantR2], 1e-4);
        Close.Equal(ExpectedValues.Vector("c3.rest"), spectra.Bins[C3].Select(bin => bin.Rest.Value), 1e-3);
        Close.Equal(ExpectedValues.Vector("c3.imagery"), spectra.Bins[C3].Select(bin => bin.Imagery.Value), 1e-3);
        Close.Equal(ExpectedValues.Vector("c3.imagery.margin"), spectra.Bins[C3].Select(bin => bin.Imagery.Margin), 1e-3);
        Assert.Equal((C3, 11.0), (spectra.Clearest.Channel, spectra.Clearest.Hertz));
    }

    [Fact]
    public void An_artifact_in_one_trial_does_not_show_as_ERS()
    {
        var spoilt = Signal.With((value, channel, time) => time is > 7 and < 7.3 ? value + (900 * Math.Sin(channel + (70 * time))) : value);

        double Highest(Take take) => TimeFrequency.Of(Prepare(take), [C3]).Maps[0].Imagery.Max(row => row.Max());
        Assert.InRange(Highest(spoilt), 0, 1.5 * Highest(Signal));
    }

    [Fact]
    public void Frames_before_the_recording_or_after_a_short_trial_are_missing()
    {
        var data = Prepare(Signal);
        var shortRest =
            data.LabelledBy([.. data.Epochs.Select(one => one.State == MentalState.Rest ? one with { End = one.Start + 2 } : one)]);

        var erd = TimeFrequency.Of(shortRest, [C3]);

        Assert.Equal(erd.Times.Select(time => time > 2), erd.Maps[0].Rest[0].Select(double.IsNaN));
        Assert.DoesNotContain(erd.Maps[0].Imagery.SelectMany(row => row), double.IsNaN);
        Assert.Empty(TrialFrames.Cut(data with { Epochs = [new(0, 0.5, 4, MentalState.Rest)] }, Rate, _ => [-0.6]));
        Assert.Null(StateSpectra.Of(data with { Epochs = data.Epochs[..4] }));
    }

    // Loud noise at C3 and Cz alike makes a good filter subtract Cz. The source is at C3 alone, and so must the pattern be.
    [Theory]
    [InlineData(DetectorKind.Fused, "Tangent space", 8, 13)]
    [InlineData(DetectorKind.Fused, "CSSP", 10, 14)]
    [InlineData(DetectorKind.Graph, "CSP", 8, 13)]
    [InlineData(DetectorKind.Paper, "CSP", 8, 13)]
    public void A_pattern_shows_the_source_and_not_the_channel_that_cancels_noise(DetectorKind detector, string name, int low, int high)
    {
        var random = new Random(1);
        double[] shared = [.. Signal.Samples.Chunk(Labels.Length).Select(_ => 150 * (random.NextDouble() - 0.5))];
        var noisy = Signal.With((value, channel, time) => value
            + (channel is 1 or 2 ? shared[(int)Math.Round(time * Rate)] : 0)
            + (channel == C3 && !IsImagery(time) ? 10 * Math.Sin(Math.Tau * 11 * time) : 0));

        var analysis = DecisionAnalysis.Of(Calibrator.Calibrate([noisy.AsRun()], Cues, new() { Detector = detector }));

        var pattern = analysis.Patterns.First(one => one.Name == name && one.Band == new Band(low, high));
        var elsewhere = pattern.Microvolts[4..].Average();
        Assert.Equal(pattern.Microvolts.Max(), pattern.Microvolts[C3]);
        Assert.InRange((pattern.Microvolts[2] - elsewhere) / (pattern.Microvolts[C3] - elsewhere), -0.35, 0.35);
        Assert.InRange(pattern.PowerChange, -95, -50);
        Assert.Equal(detector == DetectorKind.Fused, analysis.PatternsAreOfBranches);
        Assert.Equal([1, 2, 3], analysis.TimeFrequency!.Maps.Select(map => map.Channel));
    }

    [Fact]
    public void Without_labels_the_channels_that_differ_most_stand_in_and_few_keep_their_reference()
    {
        var unlabelled = Signal.Declaring(channel => channel with { Label = $"x{channel.Label}" });

        var analysis = DecisionAnalysis.Of(Calibrator.Calibrate([unlabelled.AsRun()], Cues, new() { Channels = "xFz,xC3,xC4,xOz" }));

        Assert.Equal((false, false), (analysis.SitesAreSensorimotor, analysis.IsAverageReferenced));
        Assert.Equal(["xC3", "xC4"], analysis.TimeFrequency!.Maps[..2].Select(map => analysis.Channels[map.Channel]));
    }

    private static TrainingSet Prepare(Take take, DecoderSettings? settings = null) =>
        Calibrator.Prepare([take.AsRun()], Cues.Epochs([take.Cues]), settings ?? new());

    private static bool IsImagery(double time) => (int)Math.Floor((time - 5) / 4) is var trial and >= 0 and < Trials && trial * 7 % 5 < 2;

    private static Take Generate()
    {
        var state = 1L;
        var noise = new double[(10 + (4 * Trials)) * Rate * Labels.Length];
        for (var i = 0; i < noise.Length; i++)
        {
            state = state * 48271 % int.MaxValue;
            noise[i] = 40 * (((double)state / int.MaxValue) - 0.5);
        }

        Cue[] cues =
            [.. Enumerable.Range(0, Trials).Select(i => 5.0 + (4 * i)).Select(time => new Cue(time, IsImagery(time) ? "mi" : "rest"))];
        return new Take(new([.. Labels.Select(label => new SignalChannel(label, "microvolts"))], Rate), noise, cues)
            .With((value, channel, time) => value + channel switch
            {
                C3 => (IsImagery(time) ? 3 : 6) * Math.Sin(Math.Tau * 11 * time),
                3 => (IsImagery(time) ? 4 : 3) * Math.Sin(Math.Tau * 22 * time),
                _ => 0,
            });
    }
}
