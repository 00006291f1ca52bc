using OnlineBci.Core.Classifiers;
using OnlineBci.Core.Connectivity;
using OnlineBci.Core.Epochs;
using OnlineBci.Core.Metrics;
using OnlineBci.Core.Numerics;
using OnlineBci.Core.Settings;

namespace OnlineBci.Core.Features;

/// <summary>
/// A fitted graph branch, with the held-out scores that its whole way of fitting gave, and its term against any baselines.
/// </summary>
internal sealed record FittedGraph(Denoising Denoising, double[][]? Whitener, Classifier Rule, double[] HeldOut, FittedTerm? Baseline);

/// <summary>Fits the graph's rule. For links without a sign, the denoising and the rule's form are chosen on held-out windows.</summary>
internal sealed class GraphFitting
{
    // More than a power branch's, as the graph has as many features and a weaker signal.
    private const double Shrinkage = 0.85;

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

    private readonly CrossValidation _validation;
    private readonly int _channels;
    private readonly float[][] _laplacians;
    private readonly double[][]? _whitener;
    private float[][]? _whitened;

    private GraphFitting(CrossValidation validation, BandWindows unfiltered)
    {
        var data = validation.Data;
        _validation = validation;
        _channels = data.Montage.Channels.Length;
        _laplacians = GraphFeatures.Laplacians(unfiltered, data.Settings, validation.IsNeeded);

        // The mean graph knows no labels, so all folds can share it.
        _whitener = data.Settings is { Measure: Measure.Coherency, Detector: not DetectorKind.Paper }
            ? GraphFeatures.WhitenerOf([.. validation.Whole.Training.Select(i => _laplacians[i])])
            : null;
    }

    public static FittedGraph Fit(CrossValidation validation, BandWindows unfiltered) => new GraphFitting(validation, unfiltered).Choose();

    private FittedGraph Choose()
    {
        var settings = _validation.Data.Settings;
        var shapes = settings.Detector == DetectorKind.Paper ? [Paper] : _whitener is null ? Shapes : Shapes[..1];
        var candidates = shapes.Select(shape => Pin(shape, settings, _channels)).Distinct()
            .GroupBy(candidate => candidate.Denoising, candidate => candidate.Form)
            .SelectMany(forms => Try(forms.Key, forms))
            .ToArray();

        // Held-out AUCs are noisy, so a rival must lie above the first candidate's whole interval.
        // On 40 to 60 trials, a looser choice loses accuracy.
        Candidate Best(int withoutFold) => candidates is [var only] ? only : candidates.MaxBy(candidate =>
        {
            var auc = AucEstimate.Of([.. candidate.Scored.Where(window => window.Fold != withoutFold)]);
            return candidate == candidates[0] ? auc.High : auc.Value;
        })!;

        // The winner's own scores would flatter it. So each fold is scored by the candidate that the other folds prefer.
        var best = Best(withoutFold: -1);
        var heldOut = new double[_laplacians.Length];
        foreach (var (index, fold) in _validation.Folds.Index())
        {
            var chosen = Best(index);
            Array.ForEach(fold.HeldOut, i => heldOut[i] = best.Centre + ((chosen.Scores[i] - chosen.Centre) * best.Spread / chosen.Spread));
        }

        return new(best.Denoising, _whitener, best.Rule, heldOut, FitBaseline(best.Denoising));
    }

    private FittedTerm? FitBaseline(Denoising denoising)
    {
        if (_validation.AgainstBaselines is not { } view)
        {
            return null;
        }

        var (rule, scores) = FitRule(view, FeaturesFor(denoising), Lda.Name);
        return BranchFitting.Weigh(view, rule, scores);
    }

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

    // A whitened graph has only one candidate, whose features can take the Laplacians' place.
    private float[][] FeaturesFor(Denoising denoising) => _whitener is null
        ? GraphFeatures.OfAll(Array.ConvertAll(_laplacians, float[] (one) => [.. one]), _channels, denoising)
        : _whitened ??= GraphFeatures.OfAll(_laplacians, _channels, denoising, _whitener);

    private IEnumerable<Candidate> Try(Denoising denoising, IEnumerable<string> forms)
    {
        var features = FeaturesFor(denoising);
        foreach (var form in forms)
        {
            var (rule, scores) = FitRule(_validation, features, form);
            var labelled = _validation.Labelled.Select(i => scores[i]);
            yield return new(denoising, rule, scores, labelled.Average(), labelled.Spread(), _validation.Scored(scores, scores));
        }
    }

    private (Classifier Rule, double[] HeldOut) FitRule(CrossValidation view, float[][] singles, string formName)
    {
        var form = Classifier.Find(formName)!;
        if (_whitener is not null && form.Type == typeof(Lda))
        {
            // Each link stands for two values of the matrix, and each node for one.
            var prior = SensorimotorPrior.OfPairs(view.Data.Montage.Channels);
            for (int row = 0, diagonal = 0; row < _channels; diagonal += _channels - row++)
            {
                prior[diagonal] /= Math.Sqrt(2);
            }

            var source = new FeatureSource(singles, prior);
            return LinearFitting.Fit(view, _ => source, Shrinkage);
        }

        var features = Array.ConvertAll(singles, one => Singles.ToDoubles(one));
        Classifier FitOn(Fold fold)
        {
            var (rest, imagery) = view.Data.Split(fold.Training, i => features[i]);
            return form.Fit(rest, imagery);
        }

        Classifier? whole = null;
        var scores = view.HeldOutScores(
            fold =>
            {
                var rule = FitOn(fold);
                return i => rule.Score(features[i]);
            },
            alongside: () => whole = FitOn(view.Whole));
        return (whole!, scores);
    }

    /// <summary>A candidate before the channel count is known: the kept eigenpairs are shares.</summary>
    private sealed record Shape(DenoisingRule Rule, double Low, double High, string Form);

    private sealed record Candidate(
        Denoising Denoising, Classifier Rule, double[] Scores, double Centre, double Spread, ScoredWindow[] Scored);
}
