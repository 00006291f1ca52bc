using OnlineBci.Core.Models;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Evaluation;

/// <summary>What the decision does in uncued recordings that had no part in the fit. Flagged windows do not count as time.</summary>
/// <param name="Minutes">The time in which it decided.</param>
/// <param name="FalsePerMinute">Its changes from rest to imagery, a minute.</param>
/// <param name="ShareOn">The share of the time in which it was imagery.</param>
[Experimental(Preview.Id)]
public sealed record IdleFigures(double Minutes, double FalsePerMinute, double ShareOn)
{
    /// <exception cref="InputException">A recording does not fit the model, or has no window to decide.</exception>
    internal static IdleFigures Of(Model model, IReadOnlyList<EegRun> runs)
    {
        double decided = 0, on = 0, activations = 0;
        foreach (var run in runs)
        {
            var rows = RunDecoding.Decode(model, run, lessons: []);
            if (!rows.Exists(row => row.IsDecided))
            {
                throw new InputException(
                    $"The idle recording '{run.Name}' has no window that is free of artifacts. Check it with `inspect`, or leave it out.");
            }

            decided += rows.Count(row => row.IsDecided);
            on += rows.Count(row => row.Imagery);
            activations += rows.Where((row, i) => row.Imagery && (i == 0 || !rows[i - 1].Imagery)).Count();
        }

        var minutes = decided * model.Content.Settings.HopSeconds / 60;
        return new(minutes, activations / minutes, on / decided);
    }

    internal static IdleFigures Mean(IReadOnlyList<IdleFigures> all) =>
        new(all.Average(one => one.Minutes), all.Average(one => one.FalsePerMinute), all.Average(one => one.ShareOn));
}
