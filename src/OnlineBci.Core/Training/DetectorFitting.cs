using OnlineBci.Core.Classifiers;
using OnlineBci.Core.Decisions;
using OnlineBci.Core.Detection;
using OnlineBci.Core.Epochs;
using OnlineBci.Core.Features;
using OnlineBci.Core.Models;
using OnlineBci.Core.Numerics;
using OnlineBci.Core.Settings;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Training;

/// <summary>Two scales, and the out-of-fold LLRs that they give each window: alone, and accumulated.</summary>
internal sealed record HeldOutLlrs(LlrCalibration WindowScale, LlrCalibration AccumulatedScale, double[] WindowLlrs, double[] Llrs)
{
    /// <param name="validation">The folds that the terms were fitted on.</param>
    /// <param name="terms">The parts of the score.</param>
    /// <param name="most">What imagery's mean LLR may not exceed.</param>
    public static HeldOutLlrs Of(CrossValidation validation, IEnumerable<FittedTerm> terms, HeldOutLlrs? most = null)
    {
        var data = validation.Data;
        LlrCalibration ScaleOf(double[] scores, double[]? bound)
        {
            var scale = validation.ScaleOf(scores);
            var share = bound is null ? 1 : ImageryMean(validation, bound) / scale.Apply(ImageryMean(validation, scores));
            return share is > 0 and < 1 ? scale with { Gain = share * scale.Gain } : scale;
        }

        var scores = new double[data.Windows.Length];
        foreach (var term in terms)
        {
            Vectors.AddScaled(scores, term.HeldOut, 1);
        }

        var windowScale = ScaleOf(scores, most?.WindowLlrs);
        double[] windowLlrs = [.. scores.Select((score, i) => data.Windows[i].IsUsable ? windowScale.Apply(score) : 0)];
        var sums = data.Accumulate(windowLlrs);
        var accumulatedScale = ScaleOf(sums, most?.Llrs);
        return new(windowScale, accumulatedScale, windowLlrs, [.. sums.Select(accumulatedScale.Apply)]);
    }

    public static double ImageryMean(CrossValidation validation, double[] values) =>
        validation.Data.Split(validation.Labelled, i => values[i]).Imagining.Average();
}

/// <summary>A detector that still lacks its threshold.</summary>
/// <param name="Detector">The fitted numbers.</param>
/// <param name="Cued">Its out-of-fold LLRs against cued rest alone, on which the verdict rests.</param>
/// <param name="Llrs">Its out-of-fold LLRs as the Decoder forms them; −∞ where nothing can count as imagery.</param>
/// <param name="Terms">The parts of the cued score: the graph's, and then each branch's.</param>
internal sealed record FittedDetector(Detector Detector, HeldOutLlrs Cued, double[] Llrs, FittedTerm[] Terms);

/// <summary>Fits the graph, the branches and what guards them, a band at a time.</summary>
internal static class DetectorFitting
{
    // A model's drift limit is this many times the distance of its own calibration's furthest minute, which was fitted and so lies nearer.
    private const double DriftFactor = 1.5;

    public static FittedDetector Fit(CrossValidation validation, IProgress<double>? progress)
    {
        var data = validation.Data;
        var recipes = data.Settings.Detector == DetectorKind.Fused ? FusedBranches.Recipes : [];
        var watched = data.Settings.Detector == DetectorKind.Paper ? [] : PowerLimit.Watched;
        var windows = new BandWindows(data, Band.Unfiltered);
        var graph = GraphFitting.Fit(validation, windows);
        var graphTerm = recipes.Count > 0
            ? BranchFitting.Weigh(validation, graph.Rule, graph.HeldOut)
            : new(new(graph.Rule, FusionWeight.Sole), graph.HeldOut);

        var branches = new List<FittedBranch>();
        var centres = new List<BandCentre>();
        var limits = new List<(PowerLimit Limit, bool[] IsOver)>();
        double? driftLimit = null;
        Band[] bands = [.. recipes.Select(recipe => recipe.Band).Union(watched.Select(one => one.Band)).Union([Band.Rhythms])];
        foreach (var (done, band) in bands.Index())
        {
            // Reading and the graph take about as long as two bands.
            progress?.Report((done + 2.0) / (bands.Length + 2));
            FittingMemory.Reclaim(data);
            windows.Filter(band);
            branches.AddRange(
                recipes.Where(recipe => recipe.Band == band).Select(recipe => BranchFitting.Fit(validation, recipe, windows)));
            centres.AddRange(recipes.Any(recipe => recipe.Band == band) ? [CentreOf(windows)] : []);
            limits.AddRange(watched.Where(one => one.Band == band).Select(one => PowerLimit.Fit(windows, one.Spreads)));
            driftLimit = band == Band.Rhythms ? DriftLimitOf(windows) : driftLimit;
        }

        FittedTerm[] terms = [graphTerm, .. branches.Select(branch => branch.Cued)];
        var cued = HeldOutLlrs.Of(validation, terms);
        var (baseline, baselineLlrs) =
            validation.AgainstBaselines is { } view ? FitBaseline(view, graph, branches, cued) : (null, cued.Llrs);
        var detector = new Detector(
            graph.Denoising,
            graph.Rule,
            validation.ScaleOf(graph.HeldOut),
            graphTerm.Term.Vote,
            [.. branches.Select(branch => branch.Branch)],
            cued.WindowScale,
            AtDecodersHop(cued.AccumulatedScale, data),
            Threshold: 0)
        {
            GraphWhitener = graph.Whitener,
            StateLlr = data.Settings is { FixedLevel: true } or { SelfPaced: true } or { Detector: DetectorKind.Paper }
                ? 0
                : Math.Max(0, HeldOutLlrs.ImageryMean(validation, cued.WindowLlrs)),
            Baseline = baseline,
            PowerLimits = [.. limits.Select(one => one.Limit)],
            Centres = [.. centres],
            DriftLimit = driftLimit,
        };
        double Llr(int i) => validation.IsNeeded(i) && !limits.Any(one => one.IsOver[i])
            ? Math.Min(cued.Llrs[i], baselineLlrs[i])
            : double.NegativeInfinity;
        return new(detector, cued, [.. Enumerable.Range(0, data.Windows.Length).Select(Llr)], terms);
    }

    // A baseline differs from the trials in more than the task, which flatters any held-out part of it. So it is trusted no more than
    // the cued rest is.
    private static (BaselineContrast? Contrast, double[] Llrs) FitBaseline(
        CrossValidation view, FittedGraph graph, List<FittedBranch> branches, HeldOutLlrs cued)
    {
        FittedTerm[] terms = [graph.Baseline!, .. branches.Select(branch => branch.Baseline!)];
        var llrs = HeldOutLlrs.Of(view, terms, most: cued);
        var imagery = HeldOutLlrs.ImageryMean(view, llrs.WindowLlrs);
        var accumulatedScale = AtDecodersHop(llrs.AccumulatedScale, view.Data);
        return (new([.. terms.Select(term => term.Term)], llrs.WindowScale, accumulatedScale, imagery), llrs.Llrs);
    }

    // A fading sum of steady scores comes to 1 / (1 − retention) of them, so more hops in the same time make it larger.
    private static LlrCalibration AtDecodersHop(LlrCalibration scale, TrainingSet data)
    {
        var growth = (1 - data.Retention) / (1 - data.Settings.Retention);
        return new(scale.Gain / growth, scale.Centre * growth);
    }

    private static BandCentre CentreOf(BandWindows windows)
    {
        var data = windows.Data;
        var states = data.Labelled.GroupBy(data.StateOf).ToArray();
        var centre = Matrix.Sum(Cores.Map(states, state =>
        {
            var space = windows.NewSpace();
            var mean = new MeanCovariance(space.Columns);
            foreach (var window in state)
            {
                Cores.ThrowIfCancelled();
                mean.Add(windows.Load(window, space));
            }

            return mean.ToMatrix();
        }));
        centre.Scale(1.0 / states.Length);
        return new(windows.Band, Triangle.Pack(centre));
    }

    private static double DriftLimitOf(BandWindows rhythms)
    {
        var data = rhythms.Data;
        var meter = new DriftMeter(data.Montage.Limits, data.Settings.WindowSeconds);
        var space = rhythms.NewSpace();
        double[] distances =
            [.. data.Labelled.Select(i => meter.Add(rhythms.Load(i, space), 1, data.Windows[i].End)).OfType<double>()];
        return distances.Length == 0
            ? DriftMeter.WidestLimit
            : Math.Clamp(DriftFactor * distances.Max(), DriftMeter.NarrowestLimit, DriftMeter.WidestLimit);
    }
}
