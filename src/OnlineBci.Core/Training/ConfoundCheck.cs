using OnlineBci.Core.Epochs;
using OnlineBci.Core.Metrics;
using OnlineBci.Core.Numerics;

namespace OnlineBci.Core.Training;

/// <summary>One test of whether something other than imagery explains a calibration's accuracy.</summary>
/// <param name="Name">What it looks for.</param>
/// <param name="Finding">What it measured, in a sentence.</param>
/// <param name="Cure">What to do about it; null if the calibration passed.</param>
[Experimental(Preview.Id)]
public sealed record ConfoundCheck(string Name, string Finding, string? Cure)
{
    /// <summary>
    /// What it measured. It finds a confound if all figures of any one group lie beyond their limits. Empty if it could not be made.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<CheckFigure>> Figures { get; init; } = [];

    /// <summary>In a word or two. It is excused if it found something that cannot explain the accuracy.</summary>
    public string Outcome => Cure is not null ? "failed" : Figures.Count == 0 ? "not tested" : Finds(Figures) ? "excused" : "passed";

    /// <summary>A check that fails if its figures find a confound.</summary>
    internal static ConfoundCheck Of(string name, string finding, string cure, params CheckFigure[][] figures) =>
        new(name, finding, Finds(figures) ? cure : null) { Figures = figures };

    internal static ConfoundCheck[] All(TrainingSet data, IReadOnlyList<ScoredWindow> heldOut)
    {
        var regions = new Lazy<RegionalAccuracy?>(() => RegionalAccuracy.Of(data));
        bool ShowsImagery() => regions.Value is { ShowsImagery: true };
        Func<ConfoundCheck>[] checks =
        [
            () => TimingConfounds.Order(data, heldOut),
            () => ArtifactConfounds.Muscles(data, heldOut, ShowsImagery),
            () => ArtifactConfounds.Eyes(data, heldOut, ShowsImagery),
            () => RegionalAccuracy.CheckScreen(regions.Value),
            () => TimingConfounds.CueResponse(data, heldOut),
        ];
        return Cores.Map(checks, check => check());
    }

    /// <summary>The reasons and cures of the checks that failed; null if none did.</summary>
    internal static string? Suspicion(IEnumerable<ConfoundCheck> checks) =>
        string.Join(
            ' ', checks.Where(check => check.Cure is not null).Select(check => $"{check.Finding} {check.Cure}")) is { Length: > 0 } text
            ? text
            : null;

    private static bool Finds(IEnumerable<IEnumerable<CheckFigure>> groups) => groups.Any(group => group.All(figure => figure.IsBeyond));
}
