using OnlineBci.Core.Classifiers;
using OnlineBci.Core.Epochs;
using OnlineBci.Core.Numerics;

namespace OnlineBci.Core.Features;

/// <summary>The way from a window's index to its features, and how much each of them may count.</summary>
internal sealed record FeatureSource(Func<int, double[]> Describe, double[] Prior);

/// <summary>Fits a shrunk LDA that also holds on the next run.</summary>
internal static class LinearFitting
{
    // What moves between stretches of this many trials will move between runs too, so it counts as this many times more noise.
    private const double StretchTrials = 7;
    private const double DriftPenalty = 4;

    /// <summary>The rule from all labelled windows, and each needed window's score from a fit without its fold.</summary>
    public static (Lda Rule, double[] HeldOut) Fit(CrossValidation validation, Func<Fold, FeatureSource> sourceOf, double shrinkage)
    {
        Lda? whole = null;
        var scores = validation.HeldOutScores(
            fold =>
            {
                var source = sourceOf(fold);
                var rule = Fit(validation, fold, source, shrinkage);
                return window => rule.Score(source.Describe(window));
            },
            alongside: () => whole = Fit(validation, validation.Whole, sourceOf(validation.Whole), shrinkage));
        return (whole!, scores);
    }

    // The classifier is trained on features smoothed with the decoder's memory, because that is what it sees when running:
    // for a linear rule, accumulating scores is scoring accumulated features.
    private static Lda Fit(CrossValidation validation, Fold fold, FeatureSource source, double shrinkage)
    {
        var data = validation.Data;
        var prior = source.Prior;
        HashSet<int> training = [.. fold.Training], heldOut = [.. fold.HeldOut];
        var counts = fold.Training.CountBy(data.StateOf).ToDictionary();
        var accumulated = new Dictionary<int, double[]>();
        double[] sum = new double[prior.Length], centre = new double[prior.Length];
        foreach (var (i, window) in data.Windows.Index())
        {
            Vectors.Scale(sum, window.Hop.Fresh ? 0 : data.Settings.Retention);
            if (validation.IsNeeded(i) && !heldOut.Contains(i))
            {
                var features = source.Describe(i);
                Vectors.AddProducts(sum, features, prior);
                if (training.Contains(i))
                {
                    accumulated[i] = [.. sum];
                    Vectors.AddScaled(centre, features, 1.0 / counts.Count / counts[data.StateOf(i)]);
                }
            }
        }

        var (rest, imagery) = data.Split(fold.Training, i => accumulated[i]);

        // How a baseline differs from the trials is what its rule must find, and no drift.
        var drifts = Drifts(data, [.. fold.Training.Where(i => i < data.FirstBaseline)], accumulated);
        var weights = new double[prior.Length];
        Vectors.AddProducts(weights, Lda.Fit(rest, imagery, shrinkage, drifts).Weights, prior);
        return new(weights, -Vectors.Dot(weights, centre));
    }

    // How far each stretch of trials lies from its states' means, scaled to its part in the scatter.
    private static double[][] Drifts(TrainingSet data, int[] training, Dictionary<int, double[]> features)
    {
        var means =
            training.GroupBy(data.StateOf).ToDictionary(state => state.Key, state => state.Select(i => features[i]).ToArray().Centroid());
        var stretches = training.GroupBy(i => data.Windows[i].Run).SelectMany(run =>
        {
            var trials = run.GroupBy(i => data.Windows[i].Epoch).ToArray();
            var count = Math.Max(1, (int)Math.Round(trials.Length / StretchTrials));
            return trials.Index().GroupBy(trial => trial.Index * count / trials.Length)
                .Select(stretch => stretch.SelectMany(trial => trial.Item).ToArray());
        });
        return [.. stretches.Select(windows =>
        {
            var drift = new double[features[windows[0]].Length];
            foreach (var i in windows)
            {
                Vectors.AddScaled(drift, features[i], 1);
                Vectors.AddScaled(drift, means[data.StateOf(i)], -1);
            }

            Vectors.Scale(drift, Math.Sqrt(DriftPenalty / windows.Length));
            return drift;
        })];
    }
}
