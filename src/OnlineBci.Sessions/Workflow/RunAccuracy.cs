using OnlineBci.Core.Evaluation;

namespace OnlineBci.Sessions.Workflow;

/// <summary>The held-out accuracy of a calibration run as it grew.</summary>
/// <param name="Points">One for each fit, by the usable trials of the rarer state.</param>
/// <param name="Problem">Why the latest fit gave no point, if it did not.</param>
[Experimental("OBCI001")]
public sealed record RunAccuracy(IReadOnlyList<LearningPoint> Points, string? Problem = null)
{
    // Above this, little is left to gain. Two fits in a row must show it, as a run is looked at many times.
    private const double CeilingAuc = 0.9;
    private const int CeilingTrials = 10;

    // A level curve is believed only if it is long, and lies well above chance: noise is level too.
    private const double PlateauAuc = 0.7;
    private const double PlateauSpread = 0.02;
    private const int PlateauTrials = 20;
    private const int PlateauPoints = 4;

    /// <summary>Whether more trials would add little: the AUC is surely near its ceiling, or has not moved as the trials doubled.</summary>
    public bool IsEnough => Problem is null && Points is [.., { Figures.IsSound: true }] && (IsAtCeiling || IsOnPlateau);

    private bool IsAtCeiling =>
        Points is [.., { Figures.AucLow: >= CeilingAuc }, { Trials: >= CeilingTrials, Figures.AucLow: >= CeilingAuc }];

    private bool IsOnPlateau
    {
        get
        {
            var latest = Points[^1];
            var half = Points.ToList().FindLastIndex(point => 2 * point.Trials <= latest.Trials);
            if (half < 0 || latest is not { Trials: >= PlateauTrials, Figures.AucLow: >= PlateauAuc })
            {
                return false;
            }

            double[] aucs = [.. Points.Skip(half).Select(point => point.Figures.Auc)];
            return aucs.Length >= PlateauPoints && aucs.Max() - aucs.Min() <= PlateauSpread;
        }
    }
}
