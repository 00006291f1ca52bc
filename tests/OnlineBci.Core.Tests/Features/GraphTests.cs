using OnlineBci.Core.Classifiers;
using OnlineBci.Core.Connectivity;
using OnlineBci.Core.Features;
using OnlineBci.Core.Numerics;
using OnlineBci.Core.Simulation;
using OnlineBci.Core.Studies;
using OnlineBci.Core.Tests.Preprocessing;

namespace OnlineBci.Core.Tests.Features;

public sealed class GraphTests
{
    [Fact]
    public void The_mean_graph_has_no_links_once_it_is_whitened()
    {
        float[] mean = [1, 0.8f, 0.5f, 1, 0.6f, 1];

        var features = GraphFeatures.OfAll([mean], 3, Denoising.None, GraphFeatures.WhitenerOf([mean]))[0];

        var node = Math.Log(1.3);
        Close.Equal([node, 0, 0, node, 0, node], Singles.ToDoubles(features), 0.01);
    }

    [Fact]
    public void Sensorimotor_pairs_count_most_and_unknown_channels_fully() =>
        Close.Equal([1, 0.52, 1, 0.5, 0.52, 1], SensorimotorPrior.OfPairs(["C3", "Oz", "EEG 7"]), 0.025);

    [Fact]
    public void A_nuisance_turns_the_rule_away_from_its_direction()
    {
        float[][] rest = [[1, 0], [-1, 0], [0, 1], [0, -1]];
        float[][] imagery = [.. rest.Select(window => new[] { window[0] + 1, window[1] + 1 })];

        // The covariance is I / 2, and the nuisance adds 16 / 8 to its first element. Half of each is shrunk to I / 2.
        Close.Equal([1 / 1.5, 2], Lda.WeightsFor(new(rest), new(imagery), new([[4, 0]], aboutZero: true), shrinkage: 0.5), 1e-6);
    }

    [Fact]
    public void The_denoising_study_finds_that_noise_costs_accuracy()
    {
        var points = DenoisingStudy.Analyse([Take.Of(200, channels: 12).AsRun()], SimulatedRuns.Cues, new());

        var noise =
            points.Where(point => point.Hardship == DenoisingStudy.Hardships[0]).ToLookup(point => point.Amount, point => point.Auc);
        Assert.Equal(DenoisingStudy.Hardships, points.Select(point => point.Hardship).Distinct());
        Assert.Equal(5, noise[0].Distinct().Count());
        Assert.InRange(noise[1].Average(), 0.4, noise[0].Average() - 0.02);
    }
}
