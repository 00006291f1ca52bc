using System.Numerics.Tensors;
using OnlineBci.Core.Detection;
using OnlineBci.Core.Epochs;
using OnlineBci.Core.Features;
using OnlineBci.Core.Metrics;
using OnlineBci.Core.Models;
using OnlineBci.Core.Preprocessing;
using OnlineBci.Core.Signals;
using OnlineBci.Core.Simulation;
using OnlineBci.Core.Training;

namespace OnlineBci.Core.Tests.Features;

/// <summary>A branch that the product lacks, written as a contributor would: nothing else needs to know of it.</summary>
public sealed class NewBranchTests
{
    [Fact]
    public void A_new_branch_is_fitted_and_scores_live_windows_as_it_scored_the_training_ones()
    {
        var run = SimulatedRuns.Record(new EegSimulator(8, seed: 1), seed: 1, seconds: 220);
        var validation = new CrossValidation(Calibrator.Prepare([run], SimulatedRuns.Cues, new()));
        var stored = new BandWindows(validation.Data, Band.Alpha);
        var (branch, (term, heldOut), _) = BranchFitting.Fit(validation, BandPower.Recipe, stored);
        Assert.InRange(AucEstimate.Of(validation.Scored(heldOut, heldOut)).Value, 0.6, 1);

        var content = TestModels.Small.Content;
        var alone = content.Detector with { Branches = [branch], GraphVote = new(0, 0), WindowScale = new(1, 0), PowerLimits = [] };
        var model = new Model(content with { Montage = validation.Data.Montage, Detector = alone });
        var live = new Decoder(model, run.Layout).Decode(run.Read().Single().Values.Span);
        double Score(int window)
        {
            var features = new double[branch.FeatureCount];
            branch.CreateExtractor(stored.Samples)(stored.Load(window, stored.NewSpace()), features);
            return term.Score(features);
        }

        Close.Equal(validation.Labelled.Select(Score), validation.Labelled.Select(i => live[i].WindowLlr), 1e-4);
    }
}

/// <summary>The example of CONTRIBUTING.md.</summary>
internal sealed record BandPower(Band Band, int Channels) : Branch(Band)
{
    public static BranchRecipe Recipe { get; } = new(Band.Alpha, typeof(BandPower), Prepare);

    public override int FeatureCount => Channels;

    public override bool Fits(int channels, double rate) => channels == Channels;

    public override FeatureExtractor CreateExtractor(int samples) => (window, features) =>
    {
        WindowScreen.Measure(window, features);
        TensorPrimitives.Log(features, features);
    };

    private static Func<Fold, FoldFeatures> Prepare(CrossValidation validation, BandWindows windows) =>
        fold => new(new BandPower(windows.Band, windows.Data.Montage.Channels.Length));
}
