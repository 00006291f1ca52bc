using OnlineBci.Core.Classifiers;
using OnlineBci.Core.Connectivity;
using OnlineBci.Core.Epochs;
using OnlineBci.Core.Metrics;
using OnlineBci.Core.Numerics;
using OnlineBci.Core.Settings;

namespace OnlineBci.Core.Features;

/// <summary>A fitted graph branch, with the held-out scores that its whole way of fitting gave.</summary>
internal sealed record FittedGraph(Denoising Denoising, Classifier Rule, double[] HeldOut);

/// <summary>Chooses the denoising and the form of the rule on held-out windows, and fits them.</summary>
internal static class GraphFitting
{
    private static readonly Shape Paper = new(DenoisingRule.Discard, 0.25, 0.25, Qda.Name);

    private static readonly Shape[] Shapes =
    [
        new(DenoisingRule.Level, 0.4, 0.4, Lda.Name),
        new(DenoisingRule.Level, 0.25, 0.25, Lda.Name),
        new(DenoisingRule.Level, 0.4, 0.1, Lda.Name),
        new(DenoisingRule.Level, 0.1, 0.4, Lda.Name),
        new(DenoisingRule.Level, 0.4, 0.4, Qda.Name),
        new(DenoisingRule.Discard, 0.4, 0.4, Lda.Name),
        Paper,
    ];

    public static FittedGraph Fit(CrossValidation validation)
    {
        var data = validation.Data;
        var shapes = data.Settings.Detector == DetectorKind.Paper ? [Paper] : Shapes;
        var candidates = shapes.Select(shape => Pin(shape, data.Settings, data.Montage.Channels.Length)).Distinct()
            .GroupBy(candidate => candidate.Denoising, candidate => candidate.Form)
            .SelectMany(forms => Try(validation, forms.Key, forms))
            .ToArray();

        // Held-out AUCs are noisy, so a rival must lie above the first candidate's whole interval.
        Candidate Best(int withoutFold) => candidates.MaxBy(candidate =>
        {
            var auc = AucEstimate.Of([.. candidate.Scored.Where(window => window.Fold != withoutFold)]);
            return candidate == candidates[0] ? auc.High : auc.Value;
        })!;

        // The winner's own scores would flatter it. So each fold is scored by the candidate that the other folds prefer.
        var best = Best(withoutFold: -1);
        var heldOut = new double[data.Windows.Length];
        foreach (var (index, fold) in validation.Folds.Index())
        {
            var chosen = Best(index);
            Array.ForEach(fold.HeldOut, i => heldOut[i] = best.Centre + ((chosen.Scores[i] - chosen.Centre) * best.Spread / chosen.Spread));
        }

        return new(best.Denoising, FitRule(data, Denoise(data, best.Denoising), best.Form, validation.Whole.Training), heldOut);
    }

    /// <summary>A linear rule on the Laplacians as the cued trials had them denoised.</summary>
    public static FittedTerm FitLinear(CrossValidation validation, Denoising denoising)
    {
        var features = Denoise(validation.Data, denoising);
        var rule = FitRule(validation.Data, features, Lda.Name, validation.Whole.Training);
        return BranchFitting.Weigh(validation, rule, HeldOutScores(validation, features, Lda.Name));
    }

    private static double[] HeldOutScores(CrossValidation validation, double[][] features, string form) =>
        validation.HeldOutScores(fold =>
        {
            var rule = FitRule(validation.Data, features, form, fold.Training);
            return i => rule.Score(features[i]);
        });

    private static (Denoising Denoising, string Form) Pin(Shape shape, DecoderSettings settings, int channels)
    {
        // At least two eigenvalues stay in the middle, or levelling would change nothing.
        int Kept(double share, int? other) =>
            Math.Clamp(channels - 2 - (other ?? (channels - 1) / 2), 0, Math.Max(1, (int)(share * channels)));

        var rule = settings.Denoising ?? shape.Rule;
        var low = settings.KeepLow ?? Kept(shape.Low, settings.KeepHigh);
        var high = settings.KeepHigh ?? Kept(shape.High, settings.KeepLow);
        return (rule == DenoisingRule.None ? Denoising.None : new(rule, low, high), settings.Form ?? shape.Form);
    }

    private static IEnumerable<Candidate> Try(CrossValidation validation, Denoising denoising, IEnumerable<string> forms)
    {
        var features = Denoise(validation.Data, denoising);
        foreach (var form in forms)
        {
            var scores = HeldOutScores(validation, features, form);
            var centre = validation.Labelled.Average(i => scores[i]);
            var spread = Summaries.Spread(validation.Labelled.Select(i => scores[i]));
            yield return new(denoising, form, scores, centre, spread, validation.Scored(scores, scores));
        }
    }

    private static double[][] Denoise(TrainingSet data, Denoising denoising) =>
        LaplacianDenoiser.DenoiseAll([.. data.Windows.Select(window => window.Laplacian)], data.Montage.Channels.Length, denoising);

    private static Classifier FitRule(TrainingSet data, double[][] features, string form, int[] training)
    {
        var (rest, imagery) = data.Split(training, i => features[i]);
        return Classifier.Find(form)!.Fit(rest, imagery);
    }

    /// <summary>A candidate before the channel count is known: the kept eigenpairs are shares.</summary>
    private sealed record Shape(DenoisingRule Rule, double Low, double High, string Form);

    private sealed record Candidate(
        Denoising Denoising, string Form, double[] Scores, double Centre, double Spread, ScoredWindow[] Scored);
}
