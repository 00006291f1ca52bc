using OnlineBci.Core.Classifiers;
using OnlineBci.Core.Decisions;
using OnlineBci.Core.Metrics;
using OnlineBci.Core.Numerics;

namespace OnlineBci.Core.Epochs;

/// <summary>The folds of some calibration data, and what every branch of a detector does with them.</summary>
internal sealed class CrossValidation
{
    private const double MemoriesThatMatter = 4;
    private const double MaxSpreads = 2;
    private const double MinSeparation = 0.02;

    private readonly int[] _foldOf;
    private readonly bool[] _matters;

    public CrossValidation(TrainingSet data)
    {
        (Data, Folds, Labelled) = (data, Epochs.Folds.Of(data), [.. data.Labelled]);
        Whole = new(Epochs.Folds.Thin(data, Labelled), []);
        _foldOf = new int[data.Windows.Length];
        _matters = new bool[data.Windows.Length];
        var reach = (int)Math.Ceiling(MemoriesThatMatter * data.Settings.MemorySeconds / data.Settings.HopSeconds);
        Array.ForEach(Labelled, i => _matters.AsSpan(Math.Max(0, i - reach)..(i + 1)).Fill(true));
        foreach (var (index, fold) in Folds.Index())
        {
            Array.ForEach(fold.HeldOut, i => _foldOf[i] = index);
        }
    }

    public TrainingSet Data { get; }

    public Fold[] Folds { get; }

    public int[] Labelled { get; }

    /// <summary>The usable windows that <see cref="Matters"/> holds for.</summary>
    public int[] Mattering => [.. Enumerable.Range(0, _matters.Length).Where(i => _matters[i] && Data.Windows[i].IsUsable)];

    /// <summary>The fold of the final fit, which holds nothing out.</summary>
    public Fold Whole { get; }

    /// <summary>
    /// A score for every window that matters, from a fit on the other folds. <paramref name="fit"/> returns the way to score.
    /// </summary>
    public double[] HeldOutScores(Func<Fold, Func<int, double>> fit, Action? alongside = null)
    {
        var scores = new double[Data.Windows.Length];
        Cores.Run([alongside ?? (() => { }), .. Folds.Select(fold => (Action)(() =>
        {
            var score = fit(fold);
            Array.ForEach(fold.HeldOut, i => scores[i] = Matters(i) ? score(i) : 0);
        }))]);
        return scores;
    }

    /// <summary>
    /// A branch's vote, and its held-out votes. The weight is a fit too, so each fold's comes from the scores of the other folds.
    /// </summary>
    public (FusionWeight Vote, double[] HeldOut) Weigh(double[] scores)
    {
        FusionWeight[] votes = [.. Folds.Select(fold => VoteOf(scores, fold.Training))];
        return (VoteOf(scores, Labelled), [.. scores.Select((score, i) => votes[_foldOf[i]].Cast(score))]);
    }

    /// <summary>Whether a window is labelled, or so shortly before a labelled one that its evidence lasts until then.</summary>
    public bool Matters(int window) => _matters[window];

    /// <summary>The labelled windows with their scores.</summary>
    public ScoredWindow[] Scored(double[] windowLlrs, double[] llrs, bool[]? decisions = null) =>
    [
        .. Labelled.Select(i => new ScoredWindow(
            Data.Windows[i].Trial, Data.IsImagery(i), windowLlrs[i], llrs[i], decisions?[i] ?? llrs[i] > 0, _foldOf[i])),
    ];

    /// <summary>
    /// The scale that makes held-out scores log-likelihood ratios. It keeps only the separation that chance cannot explain.
    /// </summary>
    public LlrCalibration Scale(double[] scores)
    {
        var (rest, imagery) = Data.Split(Labelled, i => scores[i]);
        return LlrCalibration.Fit(rest, imagery, AucEstimate.Of(Scored(scores, scores)).Trust);
    }

    // A branch counts by how well it separates the states, and no single one may outvote the rest.
    private FusionWeight VoteOf(double[] scores, int[] windows)
    {
        var limit = MaxSpreads * Statistics.Spread(windows.Select(i => scores[i]));
        var (rest, imagery) = Data.Split(windows, i => Math.Clamp(scores[i], -limit, limit));
        var spread = Statistics.Spread([.. rest, .. imagery]);
        return new(Math.Max((imagery.Average() - rest.Average()) / spread, MinSeparation) / spread, limit);
    }
}
