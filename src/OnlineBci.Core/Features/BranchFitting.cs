using System.Collections.Concurrent;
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
        var fitFeatures = recipe.Prepare(validation, windows);
        var features = new ConcurrentDictionary<Fold, FoldFeatures>();
        FittedTerm FitTerm(CrossValidation view)
        {
            (Lda Rule, Func<int, double> Score) FitFold(Fold fold)
            {
                var fitted = features.GetOrAdd(view.Counterpart(fold, validation), fitFeatures);
                var describe = Describer(fitted, windows);
                var rule = FitLda(view, fold, describe, fitted.Prior ?? [.. Enumerable.Repeat(1.0, fitted.Branch.FeatureCount)]);
                return (rule, window => rule.Score(describe(window)));
            }

            Lda? whole = null;
            var scores = view.HeldOutScores(fold => FitFold(fold).Score, alongside: () => whole = FitFold(view.Whole).Rule);
            return Weigh(view, whole!, scores);
        }

        var cued = FitTerm(validation);
        var branch = features[validation.Whole].Branch with { Rule = cued.Term.Rule, Vote = cued.Term.Vote };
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

    // The way from a window's index to its features, in one reused array.
    private static Func<int, double[]> Describer(FoldFeatures fitted, BandWindows windows)
    {
        var features = new double[fitted.Branch.FeatureCount];
        var fill = fitted.Shortcut;
        if (fill is null)
        {
            var extract = fitted.Branch.CreateExtractor(windows.Samples);
            var space = windows.NewSpace();
            fill = (window, target) => extract(windows.Load(window, space), target);
        }

        return window =>
        {
            fill(window, features);
            return features;
        };
    }

    // The classifier is trained on features smoothed with the decoder's memory, because that is what it sees when running:
    // for a linear rule, accumulating scores is scoring accumulated features.
    private static Lda FitLda(CrossValidation validation, Fold fold, Func<int, double[]> describe, double[] prior)
    {
        var data = validation.Data;
        HashSet<int> training = [.. fold.Training], heldOut = [.. fold.HeldOut];
        var counts = fold.Training.CountBy(data.StateOf).ToDictionary();
        var accumulated = new Dictionary<int, double[]>();
        double[] sum = new double[prior.Length], centre = new double[prior.Length];
        foreach (var (i, window) in data.Windows.Index())
        {
            Vectors.Scale(sum, window.Hop.Fresh ? 0 : data.Settings.Retention);
            if (validation.IsNeeded(i) && !heldOut.Contains(i))
            {
                var features = describe(i);
                Vectors.AddProducts(sum, features, prior);
                if (training.Contains(i))
                {
                    accumulated[i] = [.. sum];
                    Vectors.AddScaled(centre, features, 1.0 / counts.Count / counts[data.StateOf(i)]);
                }
            }
        }

        var (rest, imagery) = data.Split(fold.Training, i => accumulated[i]);
        var weights = new double[prior.Length];
        Vectors.AddProducts(weights, Lda.Fit(rest, imagery, Shrinkage).Weights, prior);
        return new(weights, -Vectors.Dot(weights, centre));
    }
}
