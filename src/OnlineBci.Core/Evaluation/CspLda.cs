using OnlineBci.Core.Classifiers;
using OnlineBci.Core.Epochs;
using OnlineBci.Core.Features;
using OnlineBci.Core.Numerics;
using OnlineBci.Core.Paradigms;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Evaluation;

/// <summary>
/// The standard pipeline: log power in six common spatial patterns at 8–30 Hz, and LDA. It gets the same evidence memory.
/// </summary>
internal static class CspLda
{
    private const int PatternsAnEnd = 3;

    /// <summary>The window LLR and the accumulated one for each window of <paramref name="test"/>.</summary>
    public static (double[] WindowLlrs, double[] Llrs) Score(TrainingSet training, TrainingSet test)
    {
        var fitted = new BandWindows(training, Band.Rhythms);
        var tested = new BandWindows(test, Band.Rhythms);
        var means = new StateCovariances(fitted, lag: 0).Means([[.. training.Labelled]])[0];
        var all = GeneralizedEigen.Solve(means[MentalState.Imagery], means[MentalState.Rest]).Vectors.ToRows();
        var filters = Matrix.FromRows([.. all.Take(PatternsAnEnd).Union(all.TakeLast(PatternsAnEnd))]).Transposed();
        var space = fitted.NewSpace();

        double[] Features(BandWindows windows, int window)
        {
            var powers = Products.Gram(Products.Multiply(windows.Load(window, space), filters));
            return [.. Enumerable.Range(0, powers.Rows).Select(i => Math.Log(powers[i, i]))];
        }

        var (restFeatures, imageryFeatures) = training.Split(training.Labelled, i => Features(fitted, i));
        var rule = Lda.Fit(restFeatures, imageryFeatures);
        double[] windowLlrs = [.. test.Windows.Select((window, i) => window.IsUsable ? rule.Score(Features(tested, i)) : 0)];
        return (windowLlrs, test.Accumulate(windowLlrs));
    }
}
