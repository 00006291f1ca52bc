using OnlineBci.Core.Classifiers;
using OnlineBci.Core.Epochs;
using OnlineBci.Core.Numerics;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Features;

/// <summary>A power branch before it is fitted: a band's whole tangent space, or its most discriminant time-delay filters.</summary>
internal sealed record PowerRecipe(Band Band, bool Tangent = false);

/// <summary>Fits one power branch of the fused detector.</summary>
internal sealed class PowerFitting
{
    private const int FilterCount = 16;
    private const double Shrinkage = 0.7;

    private readonly CrossValidation _validation;
    private readonly TrainingSet _data;
    private readonly Dictionary<Fold, (Matrix Resting, Matrix Imagining)> _means;
    private readonly Func<double[][], Func<int, double[]>> _describer;
    private readonly int _lag;

    private PowerFitting(CrossValidation validation, PowerRecipe recipe)
    {
        // At a quarter of the period, the delayed copy is a rhythm's other phase: filters can then use phase lags, and pick frequencies.
        var quarterPeriod = 1 / (2 * (recipe.Band.Low + recipe.Band.High));
        (_validation, _data) = (validation, validation.Data);
        _lag = recipe.Tangent ? 0 : Math.Max(1, (int)((quarterPeriod * _data.Montage.Rate) + 0.5));
        var band = new BandWindows(_data, recipe.Band);
        var covariances = new StateCovariances(band, _lag);
        Fold[] folds = [validation.Whole, .. validation.Folds];
        _means = folds.Zip(covariances.Means([.. folds.Select(fold => fold.Training)])).ToDictionary();
        _describer = recipe.Tangent ? FromScatters(covariances, validation.Mattering, band.Samples) : FromWindows(band, _lag);
    }

    public static PowerRecipe[] Recipes { get; } =
    [
        new(new(8, 11)), new(new(10, 14)), new(new(13, 18)), new(new(17, 24)), new(new(22, 30)), new(Band.Rhythms),
        new(new(8, 13), Tangent: true), new(new(13, 20), Tangent: true), new(new(20, 30), Tangent: true),
    ];

    /// <summary>The branch, and its held-out vote for each window.</summary>
    public static (PowerBranch Branch, double[] HeldOut) Fit(CrossValidation validation, PowerRecipe recipe)
    {
        var fitting = new PowerFitting(validation, recipe);
        Fitted? whole = null;
        var heldOut = validation.HeldOutScores(fold => fitting.Fit(fold).Score, alongside: () => whole = fitting.Fit(validation.Whole));
        var (vote, votes) = validation.Weigh(heldOut);
        return (new(recipe.Band, fitting._lag, whole!.Filters, whole.Rule, vote), votes);
    }

    // Given filters, a describer returns the way from a window's index to its features, in one reused array.
    private static Func<double[][], Func<int, double[]>> FromWindows(BandWindows band, int lag) => filters =>
    {
        var (logarithm, space, features) = (new LogCovariance(filters, lag, band.Samples), band.NewSpace(), FeaturesOf(filters));
        return window =>
        {
            logarithm.Compute(band.Load(window, space), features);
            return features;
        };
    };

    // The tangent space of every fold starts from the same covariances, and needs the windows no longer.
    private static Func<double[][], Func<int, double[]>> FromScatters(StateCovariances covariances, int[] windows, int samples)
    {
        var scatters = windows.Zip(covariances.Scatters(windows), (i, scatter) => (i, (double[])[.. scatter])).ToDictionary();
        return filters =>
        {
            var (logarithm, space, features) =
                (new LogCovariance(filters, 0, samples), new Matrix(filters.Length, filters.Length), FeaturesOf(filters));
            return window =>
            {
                Triangle.Unpack(scatters[window], space);
                logarithm.FromScatter(space, features);
                return features;
            };
        };
    }

    private static double[] FeaturesOf(double[][] filters) => new double[Triangle.Length(filters.Length)];

    private Fitted Fit(Fold fold)
    {
        var (filters, emphasis) = FindFilters(fold);
        var describe = _describer(filters);
        var rule = FitRule(fold, describe, emphasis);
        return new(filters, rule, window => rule.Score(describe(window)));
    }

    // The emphasis of a feature is a prior on its weight: the more two filters tell the states apart, the more their covariance may count.
    private (double[][] Filters, double[] Emphasis) FindFilters(Fold fold)
    {
        var (rest, imagery) = _means[fold];
        var both = rest.Clone();
        both.Add(imagery);
        if (_lag == 0)
        {
            var whitener = SymmetricEigen.Map(both, value => 1 / Math.Sqrt(value));
            return (whitener.ToRows(), [.. Enumerable.Repeat(1.0, Triangle.Length(both.Rows))]);
        }

        imagery.Add(rest, -1);
        var (contrasts, filters) = GeneralizedEigen.Solve(imagery, both);
        var best = filters.ToRows().Zip(contrasts.Select(Math.Abs)).OrderByDescending(pair => pair.Second).Take(FilterCount).ToArray();
        var emphasis = best.SelectMany((a, i) => best[i..].Select(b => Math.Sqrt(a.Second * b.Second)));
        return ([.. best.Select(pair => pair.First)], [.. emphasis]);
    }

    // The rule is linear, so accumulating its scores is scoring accumulated features. It is fitted on those: they are what decides.
    private Lda FitRule(Fold fold, Func<int, double[]> describe, double[] emphasis)
    {
        HashSet<int> training = [.. fold.Training], heldOut = [.. fold.HeldOut];
        var (sum, accumulated) = (new double[emphasis.Length], new Dictionary<int, double[]>());
        double[][] means = [new double[sum.Length], new double[sum.Length]];
        foreach (var (i, window) in _data.Windows.Index())
        {
            Vectors.Scale(sum, window.Fresh ? 0 : _data.Settings.Retention);
            if (window.IsUsable && _validation.Matters(i) && !heldOut.Contains(i))
            {
                var features = describe(i);
                Vectors.AddProducts(sum, features, emphasis);
                if (training.Contains(i))
                {
                    accumulated[i] = [.. sum];
                    Vectors.AddScaled(means[_data.IsImagery(i) ? 1 : 0], features, 1);
                }
            }
        }

        var (rest, imagery) = _data.Split(fold.Training, i => accumulated[i]);
        var weights = new double[emphasis.Length];
        Vectors.AddProducts(weights, RuleFitting.Linear(rest, imagery, Shrinkage).Weights, emphasis);
        return new(weights, -((Vectors.Dot(weights, means[0]) / rest.Length) + (Vectors.Dot(weights, means[1]) / imagery.Length)) / 2);
    }

    private sealed record Fitted(double[][] Filters, Lda Rule, Func<int, double> Score);
}
