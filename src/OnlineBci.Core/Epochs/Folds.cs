using OnlineBci.Core.Paradigms;

namespace OnlineBci.Core.Epochs;

/// <summary>The windows to fit on, and the windows that the fit then scores. Both are indices.</summary>
internal sealed record Fold(int[] Training, int[] HeldOut);

/// <summary>
/// Cross-validation on whole blocks of trials. Neighbouring windows overlap and resemble each other, so a gap surrounds each block.
/// </summary>
internal static class Folds
{
    public const int Count = 5;
    public const int MinTrials = 5;
    public const double GapSeconds = 3;

    /// <summary>Folds that hold out each usable window exactly once.</summary>
    public static Fold[] Of(TrainingSet data)
    {
        int[] labelled = [.. data.Labelled];
        int[] trials = [.. labelled.Select(i => data.Windows[i].Trial).Distinct()];
        RequireEnough(data, trials);

        // A block starts with the first window of its first trial, and takes everything up to the next block.
        int[] starts =
        [
            0,
            .. Enumerable.Range(1, Count - 1).Select(
                block => labelled.First(i => data.Windows[i].Trial == trials[block * trials.Length / Count])),
            data.Windows.Length,
        ];
        return [.. Enumerable.Range(0, Count).Select(block => Around(data, labelled, starts[block], starts[block + 1] - 1))];
    }

    /// <summary>Windows less than a quarter of a second apart teach nothing new, so only some are trained on.</summary>
    public static int[] Thin(TrainingSet data, int[] windows)
    {
        var step = Math.Max(1, (int)(0.25 / data.Settings.HopSeconds));
        return [.. windows.GroupBy(i => data.Windows[i].Trial).SelectMany(trial => trial.Where((_, position) => position % step == 0))];
    }

    /// <summary>The fold that holds out the windows from <paramref name="first"/> to <paramref name="last"/>.</summary>
    private static Fold Around(TrainingSet data, int[] labelled, int first, int last)
    {
        int[] Apart(double gapSeconds)
        {
            bool Near(int a, int b) => data.Windows[a].Run == data.Windows[b].Run
                && Math.Abs(data.Windows[a].End - data.Windows[b].End) <= gapSeconds + data.Settings.WindowSeconds;

            return [.. labelled.Where(i => (i < first && !Near(i, first)) || (i > last && !Near(i, last)))];
        }

        bool HasBoth(int[] windows) => windows.CountBy(data.IsImagery).Count(state => state.Value >= 2) == 2;

        // In a very short run the gap can swallow a state. Windows that merely do not overlap must then do.
        var training = Array.Find([Apart(GapSeconds), Apart(0)], HasBoth)
            ?? throw new InputException(
                "Nearly all trials of one state come together, so none of them can be held out. "
                + "Record more trials, with the states mixed.");
        return new(Thin(data, training), [.. Enumerable.Range(first, last - first + 1).Where(i => data.Windows[i].IsUsable)]);
    }

    private static void RequireEnough(TrainingSet data, int[] usable)
    {
        var imagery = usable.Count(trial => data.Trials[trial].Imagery);
        if (Math.Min(imagery, usable.Length - imagery) >= MinTrials)
        {
            return;
        }

        var lost = data.Trials.Length - usable.Length;
        throw new InputException(
            $"There are {imagery} usable imagery trials and {usable.Length - imagery} of rest, "
            + $"but calibration needs {MinTrials} of each, and 20 are better. "
            + "Add recordings."
            + (lost == 0 ? "" : $" No good window is in another {lost}: "
                + $"a trial must last {Epoch.ReactionSeconds + data.Settings.WindowSeconds} s or more, "
                + "lie inside the recording, and be free of artifacts."));
    }
}
