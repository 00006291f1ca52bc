using OnlineBci.Core.Connectivity;
using OnlineBci.Core.Metrics;
using OnlineBci.Core.Numerics;
using OnlineBci.Core.Settings;
using OnlineBci.Core.Signals;
using OnlineBci.Core.Simulation;
using OnlineBci.Core.Studies;
using OnlineBci.Core.Training;

namespace OnlineBci.Core.Tests.Studies;

public sealed class StudyTests
{
    private static readonly SyntheticModel Small = new() { Nodes = 10, Generators = 1, GeneratorNodes = 3, Rate = 100, Low = 2, High = 2 };
    private static readonly (string Name, Denoising Denoising)[] All = [Subspace.Four(2, 2)[0]];

    [Fact]
    public void The_roc_area_counts_ordered_pairs_and_half_of_the_ties() =>
        Assert.Equal(5.5 / 6, RocCurve.Area(RocCurve.Points([0, 1, 2], [2, 3])), 1e-12);

    [Fact]
    public void Subspace_distance_is_zero_for_the_same_and_root_two_for_orthogonal_lines()
    {
        double[] first = [1, 0, 2], second = [2, 0, 1];
        var highest = new Denoising(DenoisingRule.Discard, 0, 1);

        Assert.Equal(0, SyntheticStudy.Distance(first, first, highest), 1e-12);
        Assert.Equal(Math.Sqrt(2), SyntheticStudy.Distance(first, second, highest), 1e-12);
    }

    [Fact]
    public void A_real_difference_beats_shuffled_labels_and_its_scores_add_up_to_j()
    {
        var result = PaperAnalysis.Run(Small.Draw(new(1.2, 0)), All, shuffles: 5)[0];
        var ranked = GraphScore.Ranked(result, [.. Enumerable.Range(0, Small.Nodes).Select(node => $"{node}")]);

        Assert.Equal(result.Fitted.J, ranked.Sum(score => score.Score), 1e-6);
        Assert.Equal(result.Shuffled.J, ranked.Sum(score => score.Shuffled), 1e-6);
        Assert.Equal(result.Fitted.J, result.Fitted.Cumulative[^1], 1e-9);
        Assert.True(result.Fitted.J > 10 * result.Shuffled.J);
        Assert.Equal(1, result.HeldOutAuc, 1e-9);
    }

    [Fact]
    public void Without_a_difference_fitted_j_matches_shuffled_j_and_nothing_holds_out()
    {
        var result = PaperAnalysis.Run((Small with { Generators = 0, Trials = 60 }).Draw(new(1.2, 0)), All, shuffles: 10)[0];

        Assert.InRange(result.Fitted.J / result.Shuffled.J, 0.6, 1.6);
        Assert.InRange(result.HeldOutAuc, 0.3, 0.7);
        Assert.True(result.HeldOutJ < result.Fitted.J / 4);
    }

    [Fact]
    public void Only_perturbed_subspaces_move()
    {
        var study = SyntheticStudy.Run(Small);

        Assert.All(study.Levels[0].Distances, distance => Assert.Equal(0, distance.Mean));
        Assert.All(study.Levels[1..].SelectMany(level => level.Distances), distance => Assert.True(distance.Mean > 0.05));
    }

    [Fact]
    public void Impossible_sizes_are_refused_all_at_once()
    {
        var refusal = Assert.Throws<InputException>(() => SyntheticStudy.Run(new SyntheticModel { Nodes = 8, Seconds = 1 }));

        Assert.All(["do not fit into 8 nodes", "to discard", "Welch segments"], phrase => Assert.Contains(phrase, refusal.Message));
    }

    [Fact]
    public void Locked_windows_find_coupling_at_its_time_after_the_cue()
    {
        var run = CoupledInTheThirdSecond();

        var positions = TrialsStudy.Analyse("x", [run], SimulatedRuns.Cues, new DecoderSettings()).Figures.Positions;

        Assert.Equal([1.5, 2, 2.5], Separated(positions));
    }

    [Fact]
    public void The_report_s_analysis_finds_the_same_time()
    {
        var data = Calibrator.Prepare([CoupledInTheThirdSecond()], SimulatedRuns.Cues, new DecoderSettings());

        Assert.Equal(2, CalibrationAnalysis.Of(data).Positions.MaxBy(position => position.Plain.Fitted.J)!.Start);
    }

    [Fact]
    public void A_mean_over_fits_of_different_sizes_keeps_the_mean_j() =>
        Assert.Equal(4, FittedJ.Mean([new([3, 2, 1], []), new([2], [])]).J, 1e-12);

    [Fact]
    public void Scores_follow_the_order_of_the_upper_triangle()
    {
        var fit = new FittedJ([], [6, 5, 4, 3, 2, 1]);

        var ranked = GraphScore.Ranked(new Separation(Subspace.All, fit, fit, 0, 0.5), ["a", "b", "c"]);

        Assert.Equal(["aa", "ab", "ac", "bb", "bc", "cc"], ranked.Select(score => score.From + score.To));
    }

    private static double[] Separated(WindowPosition[] positions) =>
        [.. positions.Where(p => p.Plain.HeldOutAuc > 0.95).Select(p => p.Start)];

    // The cues are off the grid of hops, as in a real recording.
    private static EegRun CoupledInTheThirdSecond()
    {
        const double spacing = 4.3;
        var (layout, noise) = (new EegSimulator(8, 125, seed: 1).Layout, new SeededNoise(1, SeededNoise.Use.Signal));
        var samples = new Matrix((int)(40 * spacing * layout.Rate), layout.Channels.Count).ToRows();
        foreach (var (t, sample) in samples.Index())
        {
            var time = t / layout.Rate;
            var common = (int)(time / spacing) % 2 == 1 && time % spacing is >= 2 and < 3 ? 20 * noise.Normal() : 0;
            for (var channel = 0; channel < sample.Length; channel++)
            {
                sample[channel] = common + (10 * noise.Normal());
            }
        }

        var cues = Enumerable.Range(0, 40).Select(i => new Cue(i * spacing, i % 2 == 1 ? "mi" : "rest", 4));
        return EegRun.Of("coupled", layout, [.. samples.SelectMany(sample => sample)], [.. cues]);
    }
}
