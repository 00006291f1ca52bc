using OnlineBci.Core.Classifiers;
using OnlineBci.Core.Decisions;
using OnlineBci.Core.Epochs;
using OnlineBci.Core.Numerics;

namespace OnlineBci.Core.Features;

/// <summary>A branch, with its terms for imagery against cued rest and, if there are any, against the baselines.</summary>
internal sealed record FittedBranch(Branch Branch, FittedTerm Cued, FittedTerm? Baseline);

/// <summary>Fits what every branch has on top of its features: a shrunk LDA, and a weight from its out-of-fold scores.</summary>
internal static class BranchFitting
{
    // Ledoit and Wolf's rule shrinks too little here, as it takes overlapping windows for independent ones.
    private const double Shrinkage = 0.7;

    // A score is cut off at this many standard deviations, so that no single branch can outvote the rest.
    private const double MaxSpreads = 2;

    // Keeps every weight positive, also that of a branch which chance has turned the wrong way round.
    private const double MinSeparation = 0.02;

    public static FittedBranch Fit(CrossValidation validation, BranchRecipe recipe, BandWindows windows)
    {
        Fold[] folds = [validation.Whole, .. validation.Folds];
        var fitted = Cores.Map(folds, recipe.Prepare(validation, windows));
        var sources = Describe([.. fitted.Distinct()], windows, validation);
        FittedTerm FitTerm(CrossValidation view)
        {
            var (rule, scores) = LinearFitting.Fit(
                view, fold => sources[fitted[Array.IndexOf(folds, view.Counterpart(fold, validation))]], Shrinkage);
            return Weigh(view, rule, scores);
        }

        var cued = FitTerm(validation);
        var branch = fitted[0].Branch with { Rule = cued.Term.Rule, Vote = cued.Term.Vote };
        return new(branch, cued, validation.AgainstBaselines is { } baselines ? FitTerm(baselines) : null);
    }

    /// <summary>A branch's weight, and its weighted scores. The weight is a fit too, so each fold's comes from the other folds.</summary>
    public static FittedTerm Weigh(CrossValidation validation, Classifier rule, double[] scores)
    {
        FusionWeight WeightOn(int[] windows)
        {
            var limit = MaxSpreads * windows.Select(i => scores[i]).Spread();
            var (rest, imagery) = validation.Data.Split(windows, i => Math.Clamp(scores[i], -limit, limit));
            var spread = rest.Concat(imagery).Spread();
            return new(Math.Max((imagery.Average() - rest.Average()) / spread, MinSeparation) / spread, limit);
        }

        FusionWeight[] weights = [.. validation.Folds.Select(fold => WeightOn(fold.Training))];
        return new(new(rule, WeightOn(validation.Labelled)), [.. scores.Select((score, i) => weights[validation.FoldOf(i)].Cast(score))]);
    }

    // The features of every needed window, for each fold that has its own.
    private static Dictionary<FoldFeatures, FeatureSource> Describe(FoldFeatures[] fitted, BandWindows windows, CrossValidation validation)
    {
        var count = windows.Data.Windows.Length;
        var sources = Array.ConvertAll(
            fitted, one => new FeatureSource(new float[count][], one.Prior ?? [.. Enumerable.Repeat(1.0, one.Branch.FeatureCount)]));
        windows.ForEach(validation.IsNeeded, () =>
        {
            var extractors = Array.ConvertAll(fitted, one => one.Branch.CreateExtractor(windows.Samples));
            var features = Array.ConvertAll(fitted, one => new double[one.Branch.FeatureCount]);
            return (i, window) =>
            {
                for (var fold = 0; fold < fitted.Length; fold++)
                {
                    extractors[fold](window, features[fold]);
                    sources[fold].Features[i] = Singles.Of(features[fold]);
                }
            };
        });
        return fitted.Zip(sources).ToDictionary();
    }
}
