using OnlineBci.Core.Classifiers;
using OnlineBci.Core.Metrics;
using OnlineBci.Core.Numerics;
using OnlineBci.Core.Paradigms;

namespace OnlineBci.Core.Epochs;

/// <summary>The folds of a training set, and out-of-fold scores on them.</summary>
internal sealed class CrossValidation
{
    // After this many time constants, under 2% of a window's evidence is left.
    private const double MemoriesThatCount = 4;

    private readonly int[] _foldOf;
    private bool[] _isNeeded;

    public CrossValidation(TrainingSet data)
        : this(data, BlockFolds.Of(data))
    {
        if (data.HasBaselines)
        {
            // Both views hold out the same windows, so that fold for fold they can share their features.
            var relabelled = data.AgainstBaselines();
            AgainstBaselines = new(relabelled, BlockFolds.WithBaselines(relabelled, Folds)) { _isNeeded = _isNeeded };
            Folds = [.. Folds.Zip(AgainstBaselines.Folds, (cued, both) => cued with { HeldOut = both.HeldOut })];
            _foldOf = AgainstBaselines._foldOf;
            _isNeeded.AsSpan(data.FirstBaseline).Fill(true);
        }
    }

    private CrossValidation(TrainingSet data, Fold[] folds)
    {
        Data = data;
        Folds = folds;
        Labelled = [.. data.Labelled];
        Whole = new(Labelled, []);
        _foldOf = new int[data.Windows.Length];
        _isNeeded = new bool[data.Windows.Length];
        var reach = (int)Math.Ceiling(MemoriesThatCount * data.Settings.MemorySeconds / data.HopSeconds);
        Array.ForEach(Labelled, i => _isNeeded.AsSpan(Math.Max(0, i - reach)..(i + 1)).Fill(true));
        foreach (var (index, fold) in Folds.Index())
        {
            Array.ForEach(fold.HeldOut, i => _foldOf[i] = index);
        }
    }

    public TrainingSet Data { get; }

    public Fold[] Folds { get; }

    /// <summary>The fold of the final fit, which holds nothing out.</summary>
    public Fold Whole { get; }

    public int[] Labelled { get; }

    /// <summary>The same folds for imagery against the baselines; null without any.</summary>
    public CrossValidation? AgainstBaselines { get; }

    /// <summary>The fold of another view that holds out the same windows as one of these.</summary>
    public Fold Counterpart(Fold fold, CrossValidation other) =>
        ReferenceEquals(fold, Whole) ? other.Whole : other.Folds[Array.IndexOf(Folds, fold)];

    /// <summary>Whether a window is usable, and labelled or so shortly before a labelled one that its evidence lasts until then.</summary>
    public bool IsNeeded(int window) => _isNeeded[window] && Data.Windows[window].IsUsable;

    public int FoldOf(int window) => _foldOf[window];

    /// <summary>A score for every needed window, from a fit on the other folds. <paramref name="fit"/> returns the way to score.</summary>
    public double[] HeldOutScores(Func<Fold, Func<int, double>> fit, Action? alongside = null)
    {
        var scores = new double[Data.Windows.Length];
        Cores.Run([alongside ?? (() => { }), .. Folds.Select(fold => (Action)(() =>
        {
            var score = fit(fold);
            Array.ForEach(fold.HeldOut, i => scores[i] = IsNeeded(i) ? score(i) : 0);
        }))]);
        return scores;
    }

    /// <summary>Makes held-out scores log-likelihood ratios. It keeps only the separation that chance cannot explain.</summary>
    public LlrCalibration ScaleOf(double[] scores)
    {
        var (rest, imagery) = Data.Split(Labelled, i => scores[i]);
        return LlrCalibration.Fit(rest, imagery, AucEstimate.Of(Scored(scores, scores)).Trust);
    }

    /// <summary>The labelled windows with their scores.</summary>
    public ScoredWindow[] Scored(double[] windowLlrs, double[] llrs, bool[]? decisions = null) =>
    [
        .. Labelled.Select(i => new ScoredWindow(
            Data.Windows[i].Epoch, Data.StateOf(i) == MentalState.Imagery, windowLlrs[i], llrs[i], decisions?[i] ?? llrs[i] > 0, _foldOf[i])
        {
            SinceCue = Data.Windows[i].End - Data.Epochs[Data.Windows[i].Epoch].Start,
        }),
    ];
}
