using OnlineBci.Core.Classifiers;
using OnlineBci.Core.Epochs;
using OnlineBci.Core.Evaluation;
using OnlineBci.Core.Features;
using OnlineBci.Core.Numerics;
using OnlineBci.Core.Signals;
using OnlineBci.Core.Training;

namespace OnlineBci.Core.Studies;

/// <summary>How the states differ in the EEG, and what the detector takes from it. It changes no model.</summary>
[Experimental(Preview.Id)]
public sealed class DecisionAnalysis
{
    // A pattern is an average, which more windows hardly change.
    private const int MostPatternWindows = 400;
    private const int CspPatternsOfBand = 2;

    private static readonly string[] MotorSites = ["C3", "Cz", "C4"];

    private DecisionAnalysis(TrainingSet data, Calibration? fit)
    {
        Channels = [.. data.Montage.Channels.Select(ChannelLabels.Display)];
        IsAverageReferenced = TrialFrames.AreAveraged(data);
        Cores.Run([() => AnalyseRhythms(data), () => AnalyseDetector(data, fit)]);
    }

    /// <summary>The labels, as a person would write them.</summary>
    public IReadOnlyList<string> Channels { get; }

    /// <summary>Whether the figures have the common average reference. With few channels, they keep the recorded one.</summary>
    public bool IsAverageReferenced { get; }

    /// <summary>Null if too few trials are free of artifacts.</summary>
    public StateSpectra? Spectra { get; private set; }

    /// <summary>Null without <see cref="Spectra"/>.</summary>
    public TimeFrequency? TimeFrequency { get; private set; }

    /// <summary>
    /// Whether the channels of <see cref="TimeFrequency"/> are the nearest to C3, Cz and C4. If no label is sensorimotor, they are
    /// those with the largest r².
    /// </summary>
    public bool SitesAreSensorimotor { get; private set; }

    /// <summary>One for each branch after the graph. A detector without branches gets those of CSP, which it does not use.</summary>
    public IReadOnlyList<SpatialPattern> Patterns { get; private set; } = [];

    /// <summary>Whether <see cref="Patterns"/> come from the detector's own filters.</summary>
    public bool PatternsAreOfBranches { get; private set; }

    /// <summary>The graph, and then each branch. Empty if all the runs together give no model.</summary>
    public IReadOnlyList<BranchShare> Branches { get; private set; } = [];

    /// <summary>The analysis of a calibration.</summary>
    public static DecisionAnalysis Of(Calibration calibration) => new(calibration.Data, calibration);

    /// <summary>An evaluation has a model for each fold, so this is the analysis of one more, fitted on all its runs.</summary>
    public static DecisionAnalysis Of(EvaluationResult evaluation)
    {
        Calibration? fit;
        try
        {
            fit = Calibrator.Fit(evaluation.Data);
        }
        catch (InputException)
        {
            // Its blocks lie elsewhere than those of the folds, and one may hold nearly all trials of a state.
            fit = null;
        }

        return new(evaluation.Data, fit);
    }

    private void AnalyseRhythms(TrainingSet data)
    {
        Spectra = StateSpectra.Of(data);
        if (Spectra is not { } spectra)
        {
            return;
        }

        var places = Array.ConvertAll(data.Montage.Channels, ScalpPosition.Of);
        var all = Enumerable.Range(0, places.Length);
        int[] central = [.. all.Where(i => places[i] is { IsSensorimotor: true })];
        SitesAreSensorimotor = central.Length > 0;
        var sites = SitesAreSensorimotor
            ? MotorSites.Select(site => central.MinBy(i => places[i]!.Value.AngleTo(ScalpPosition.Of(site)!.Value))).Distinct()
            : all.OrderByDescending(i => Math.Abs(spectra.ClearestOf(i).SignedR2)).Take(MotorSites.Length);
        TimeFrequency = TimeFrequency.Of(data, [.. sites]);
    }

    private void AnalyseDetector(TrainingSet data, Calibration? fit)
    {
        int[] labelled = [.. data.Labelled];
        var step = (labelled.Length + MostPatternWindows - 1) / MostPatternWindows;
        HashSet<int> windows = [.. labelled.GroupBy(data.StateOf).SelectMany(state => state.Where((_, n) => n % step == 0))];
        SourceFilters[] own =
        [
            .. from branch in fit?.Model.Content.Detector.Branches.OfType<LogCovarianceBranch>() ?? []
               where branch.Rule is Lda
               select SourceFilters.Of(branch, (Lda)branch.Rule),
        ];
        PatternsAreOfBranches = own.Length > 0;
        Patterns = PatternsAreOfBranches
            ? SpatialPattern.Of(data, windows, own, count: 1)
            : SpatialPattern.Of(data, windows, SourceFilters.Csp(data, windows, [Band.Alpha, Band.Beta]), CspPatternsOfBand);
        Branches = fit?.Branches ?? [];
    }
}
