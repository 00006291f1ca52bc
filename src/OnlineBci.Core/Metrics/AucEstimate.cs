namespace OnlineBci.Core.Metrics;

/// <summary>The area under the ROC of cross-validated scores, with its standard error over trials.</summary>
internal readonly record struct AucEstimate(double Value, double Error, int RestTrials, int ImageryTrials)
{
    // 95% of a normal distribution lies within this many standard deviations.
    private const double Errors95 = 1.96;

    // Few trials, or a near-perfect separation, tell little of the variance. So the measured one is blended with a usual one, which
    // counts as this many trials. That is 0.65 of the variance for one score a trial, as a trial has several windows, and doubled.
    private const double PriorTrials = 30;
    private const double UsualInflation = 1.3;

    /// <summary>The lower end of the 95% interval.</summary>
    public double Low => Bound(towards: 0);

    public double High => Bound(towards: 1);

    /// <summary>The share of the measured effect that is likely to be real, by James and Stein's rule. Near chance it is 0.</summary>
    public double Trust => Value - 0.5 > Error ? 1 - Math.Pow(Error / (Value - 0.5), 2) : 0;

    /// <summary>Each fold has its own detector, so windows are compared within folds wherever each of those holds both states.</summary>
    public static AucEstimate Of(IReadOnlyList<ScoredWindow> windows)
    {
        IEnumerable<ScoredWindow>[] folds = [.. windows.GroupBy(window => window.Fold)];
        var groups = folds.All(fold => fold.DistinctBy(window => window.Imagery).Count() == 2) ? folds : [windows];
        var trials = groups.SelectMany(Compare)
            .AggregateBy(pairs => pairs.Trial, (Right: 0.0, All: 0.0), (sum, pairs) => (sum.Right + pairs.Right, sum.All + pairs.All))
            .Select(trial => trial.Value)
            .ToArray();

        // Every pair was counted from both its ends.
        double right = trials.Sum(trial => trial.Right) / 2, all = trials.Sum(trial => trial.All) / 2, auc = right / all;

        // The jackknife leaves out whole trials, as their windows overlap. It cannot see that each trial also trained the
        // detectors of the other folds, which at worst doubles the variance.
        var squares = trials.Sum(trial => trial.All < all ? Math.Pow(((right - trial.Right) / (all - trial.All)) - auc, 2) : 0.25);
        var imagery = windows.DistinctBy(window => window.Trial).Count(window => window.Imagery);
        return new(auc, Math.Sqrt(2 * squares * (trials.Length - 1) / trials.Length), trials.Length - imagery, imagery);
    }

    // For each window: how many windows of the other state there are, and how many of them are on the right side of it.
    private static IEnumerable<(int Trial, double Right, double All)> Compare(IEnumerable<ScoredWindow> windows)
    {
        double imagery = windows.Count(window => window.Imagery), rest = windows.Count() - imagery, imageryBelow = 0, restBelow = 0;
        foreach (var tied in windows.GroupBy(window => window.Llr).OrderBy(group => group.Key))
        {
            double imageryTied = tied.Count(window => window.Imagery), restTied = tied.Count() - imageryTied;
            foreach (var window in tied)
            {
                yield return window.Imagery
                    ? (window.Trial, restBelow + (restTied / 2), rest)
                    : (window.Trial, imagery - imageryBelow - (imageryTied / 2), imagery);
            }

            imageryBelow = imageryBelow + imageryTied;
            restBelow = restBelow + restTied;
        }
    }

    // A score interval, like Wilson's for a share: it holds every true AUC from which the measured one is no surprise. The variance is
    // that of the true AUC, so even a perfect separation of few trials leaves room below.
    private double Bound(double towards)
    {
        var evidence = (RestTrials + ImageryTrials) * 4 * Value * (1 - Value);
        var measured = evidence > 0 ? Error * Error / VarianceAt(Value) : 0;
        var inflation = ((evidence * measured) + (PriorTrials * UsualInflation)) / (evidence + PriorTrials);
        double inside = Value, outside = towards;
        while (Math.Abs(outside - inside) > 1e-9)
        {
            var middle = (inside + outside) / 2;
            var isInside = Math.Abs(middle - Value) <= Errors95 * Math.Sqrt(inflation * VarianceAt(middle));
            (inside, outside) = isInside ? (middle, outside) : (inside, middle);
        }

        return inside;
    }

    // Hanley and McNeil's variance for one score a trial, in Newcombe's form that treats both states alike.
    private double VarianceAt(double auc)
    {
        var others = ((RestTrials + ImageryTrials) / 2.0) - 1;
        return auc * (1 - auc) * (1 + (others * (((1 - auc) / (2 - auc)) + (auc / (1 + auc))))) / RestTrials / ImageryTrials;
    }
}
