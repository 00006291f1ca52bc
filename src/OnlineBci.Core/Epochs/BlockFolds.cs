using OnlineBci.Core.Paradigms;

namespace OnlineBci.Core.Epochs;

/// <summary>The windows to fit on, and the windows that the fit then scores. Both are indices.</summary>
internal sealed record Fold(int[] Training, int[] HeldOut);

/// <summary>
/// Cross-validation on whole blocks of trials. Neighbouring windows overlap and resemble each other, so a gap surrounds each block.
/// </summary>
internal static class BlockFolds
{
    public const int Count = 5;
    public const int MinTrials = Paradigm.MinTrials;
    public const double GapSeconds = 3;

    /// <summary>Folds that hold out each usable window exactly once.</summary>
    public static Fold[] Of(TrainingSet data)
    {
        int[] labelled = [.. data.Labelled];
        int[] trials = [.. labelled.Select(i => data.Windows[i].Epoch).Distinct()];
        RequireEnough(data, trials);

        // A block starts with the first window of its first trial, and takes everything up to the next block.
        int[] starts =
        [
            0,
            .. Enumerable.Range(1, Count - 1).Select(
                block => labelled.First(i => data.Windows[i].Epoch == trials[block * trials.Length / Count])),
            Math.Min(data.Windows.Length, data.FirstBaseline),
        ];
        return [.. Enumerable.Range(0, Count).Select(block => Around(data, labelled, starts[block], starts[block + 1] - 1))];
    }

    /// <summary>
    /// The folds for <see cref="TrainingSet.AgainstBaselines"/>. Each holds out what its cued fold does, and a fifth of every baseline.
    /// </summary>
    public static Fold[] WithBaselines(TrainingSet data, Fold[] cued)
    {
        var runs =
            data.Labelled.Where(i => i >= data.FirstBaseline).GroupBy(i => data.Windows[i].Run).Select(run => run.ToArray()).ToArray();
        return [.. cued.Select((fold, block) =>
        {
            int[][] blocks = [.. runs.Select(run => run[(block * run.Length / Count)..((block + 1) * run.Length / Count)])];
            var apart = runs.Zip(blocks).SelectMany(run => run.First.Where(i => run.Second.All(held => !AreNear(data, i, held, 0))));
            return new Fold(
                [.. fold.Training, .. apart],
                [.. fold.HeldOut, .. blocks.SelectMany(held => held)]);
        })];
    }

    /// <summary>The fold that holds out the windows from <paramref name="first"/> to <paramref name="last"/>.</summary>
    private static Fold Around(TrainingSet data, int[] labelled, int first, int last)
    {
        int[] Apart(double gapSeconds) =>
            [.. labelled.Where(i => (i < first || i > last) && !AreNear(data, i, Math.Clamp(i, first, last), gapSeconds))];

        var states = labelled.DistinctBy(data.StateOf).Count();
        bool HasEveryState(int[] windows) => windows.CountBy(data.StateOf).Count(state => state.Value >= 2) == states;

        // In a very short run the gap can swallow a state. Windows that merely do not overlap must then do.
        var training = Array.Find([Apart(GapSeconds), Apart(0)], HasEveryState)
            ?? throw new InputException(
                "Nearly all trials of one state come together, so none of them can be held out. "
                + "Record more trials, with the states mixed.");
        return new(training, [.. Enumerable.Range(first, last - first + 1).Where(i => data.Windows[i].IsUsable)]);
    }

    private static bool AreNear(TrainingSet data, int a, int b, double gapSeconds) => data.Windows[a].Run == data.Windows[b].Run
        && Math.Abs(data.Windows[a].End - data.Windows[b].End) <= gapSeconds + data.Settings.WindowSeconds;

    private static void RequireEnough(TrainingSet data, int[] usable)
    {
        int Trials(MentalState state) => usable.Count(trial => data.Epochs[trial].State == state);
        if (Enum.GetValues<MentalState>().All(state => Trials(state) >= MinTrials))
        {
            return;
        }

        var lost = data.Epochs.Length - usable.Length;
        throw new InputException(
            $"There are {Trials(MentalState.Imagery)} usable imagery trials and {Trials(MentalState.Rest)} of rest, "
            + $"but calibration needs {MinTrials} of each, and 20 are better. "
            + "Add recordings."
            + (lost == 0 ? "" : $" No good window is in another {lost}: "
                + $"a trial must last {Epoch.ReactionSeconds + data.Settings.WindowSeconds} s or more, "
                + "lie inside the recording, and be free of artifacts."));
    }
}
