using OnlineBci.Core.Classifiers;
using OnlineBci.Core.Epochs;
using OnlineBci.Core.Numerics;

namespace OnlineBci.Core.Features;

/// <summary>The features of each needed window, and how much each of them may count.</summary>
internal sealed record FeatureSource(float[][] Features, double[] Prior);

/// <summary>
/// Fits a shrunk LDA that also holds on the next run. It is trained on features smoothed with the decoder's memory, because that is what
/// it sees when running: for a linear rule, accumulating scores is scoring accumulated features.
/// </summary>
internal sealed class LinearFitting
{
    // What moves between stretches of this many trials will move between runs too, so it is added to the noise this many times more.
    private const double StretchTrials = 7;
    private const double DriftPenalty = 4;

    // A share of a sum that single precision would round away.
    private const double Negligible = 1e-7;

    private readonly CrossValidation _validation;
    private readonly FeatureSource _source;
    private readonly float[]?[] _whole;

    private LinearFitting(CrossValidation validation, FeatureSource source)
    {
        _validation = validation;
        _source = source;
        _whole = Accumulate(validation.Whole, null);
    }

    private TrainingSet Data => _validation.Data;

    /// <summary>The rule from all labelled windows, and each needed window's score from a fit without its fold.</summary>
    public static (Lda Rule, double[] HeldOut) Fit(CrossValidation validation, Func<Fold, FeatureSource> sourceOf, double shrinkage)
    {
        var shared = new LinearFitting(validation, sourceOf(validation.Whole));
        Lda? whole = null;
        var scores = validation.HeldOutScores(
            fold =>
            {
                var source = sourceOf(fold);
                var rule = (source == shared._source ? shared : new(validation, source)).Fit(fold, shrinkage);
                var features = new double[source.Prior.Length];
                return window => rule.Score(Singles.ToDoubles(source.Features[window], features));
            },
            alongside: () => whole = shared.Fit(validation.Whole, shrinkage));
        return (whole!, scores);
    }

    private Lda Fit(Fold fold, double shrinkage)
    {
        var sums = Accumulate(fold, _whole);
        var (restSums, imagerySums) = Data.Split(fold.Training, i => sums[i]!);

        // How a baseline differs from the trials is what its rule must find, and no drift.
        var drifts = new Scatter(Drifts([.. fold.Training.Where(i => i < Data.FirstBaseline)], sums), aboutZero: true);
        var weights = new double[_source.Prior.Length];
        Vectors.AddProducts(weights, Lda.WeightsFor(new(restSums), new(imagerySums), drifts, shrinkage), _source.Prior);
        var (rest, imagery) = Data.Split(fold.Training, i => _source.Features[i]);
        return new(weights, -(Vectors.Dot(weights, rest.Centroid()) + Vectors.Dot(weights, imagery.Centroid())) / 2);
    }

    // The fading sum at each training window, without the held-out ones. Where those have faded, the folds share one copy.
    private float[]?[] Accumulate(Fold fold, float[]?[]? shared)
    {
        HashSet<int> training = [.. fold.Training], heldOut = [.. fold.HeldOut];
        var sums = new float[]?[Data.Windows.Length];
        double[] sum = new double[_source.Prior.Length], features = new double[sum.Length];
        var leftOut = 0.0;
        for (var i = 0; i < sums.Length; i++)
        {
            var retention = Data.Windows[i].Hop.Fresh ? 0 : Data.Retention;
            leftOut = (retention * leftOut) + (heldOut.Contains(i) ? 1 : 0);
            Vectors.Scale(sum, retention);
            if (_validation.IsNeeded(i) && !heldOut.Contains(i))
            {
                Vectors.AddProducts(sum, Singles.ToDoubles(_source.Features[i], features), _source.Prior);
                sums[i] = !training.Contains(i) ? null : (leftOut < Negligible ? shared?[i] : null) ?? Singles.Of(sum);
            }
        }

        return sums;
    }

    // How far each stretch of trials lies from its states' means, scaled to its part in the scatter.
    private float[][] Drifts(int[] training, float[]?[] sums)
    {
        double[] MeanOf(IEnumerable<int> windows) => windows.Select(i => sums[i]!).ToArray().Centroid();
        var means = training.GroupBy(Data.StateOf).ToDictionary(state => state.Key, MeanOf);
        var stretches = training.GroupBy(i => Data.Windows[i].Run).SelectMany(run =>
        {
            var trials = run.GroupBy(i => Data.Windows[i].Epoch).ToArray();
            var count = Math.Max(1, (int)Math.Round(trials.Length / StretchTrials));
            return trials.Index().GroupBy(trial => trial.Index * count / trials.Length)
                .Select(stretch => stretch.SelectMany(trial => trial.Item).ToArray());
        });
        return [.. stretches.Select(windows =>
        {
            var drift = MeanOf(windows);
            foreach (var state in windows.GroupBy(Data.StateOf))
            {
                Vectors.AddScaled(drift, means[state.Key], -(double)state.Count() / windows.Length);
            }

            Vectors.Scale(drift, Math.Sqrt(DriftPenalty * windows.Length));
            return Singles.Of(drift);
        })];
    }
}
