using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Paradigms;

/// <summary>
/// Which cues mean which state, and the one rule that turns cues into epochs. Nothing is guessed: the same code means imagery in
/// one lab and rest in another.
/// </summary>
/// <param name="Imagery">The names of the cues that start imagery; each entry may list several with commas.</param>
/// <param name="Rest">Likewise for rest.</param>
/// <param name="TrialSeconds">The length of a trial whose cue has no duration.</param>
public sealed record Paradigm(IReadOnlyList<string> Imagery, IReadOnlyList<string> Rest, double TrialSeconds = 4)
{
    /// <summary>The fewest trials of each state that a calibration takes: one for each of its folds.</summary>
    public const int MinTrials = 5;

    private const double MaxTrialSeconds = 3600;
    private const int MostListed = 40;

    /// <summary>The epochs of some runs, in order. Each lasts for its cue's duration, and at most until the next one.</summary>
    /// <exception cref="InputException">A name matches no cue, or a cue is named for two states.</exception>
    public Epoch[] Epochs(IReadOnlyList<IReadOnlyList<Cue>> runs)
    {
        if (TrialSeconds is not (> 0 and <= MaxTrialSeconds))
        {
            throw new InputException(
                $"A trial cannot last {TrialSeconds} s. Give --trial-seconds the time from a cue to the end of its trial.");
        }

        Cue[] all = [.. runs.SelectMany(cues => cues)];
        var states = new Dictionary<string, MentalState>();
        foreach (var state in Enum.GetValues<MentalState>().Reverse())
        {
            var (labels, missing) = Resolve(state, all);
            if (missing is [var name, ..])
            {
                throw new InputException(all.Length == 0
                    ? $"The cue '{name}' does not occur, and nor does any other. Use a recording that holds its cues."
                    : $"The cue '{name}' does not occur. Choose --mi and --rest from these: {Describe(all)}.");
            }

            if (labels.FirstOrDefault(label => !states.TryAdd(label, state)) is { } both)
            {
                throw new InputException($"The cue '{both}' is given for both imagery and rest. Give it for one of them.");
            }
        }

        return [.. runs.SelectMany((cues, run) => Cut(cues, run, states))];
    }

    /// <summary>
    /// How many epochs of a state have ended by some time in a run that still goes on; null until each of its cues has come.
    /// </summary>
    public int? CountEpochs(IReadOnlyList<Cue> cues, MentalState state, double until) => Resolve(state, cues) is (var labels, [])
        ? Cut(cues, 0, labels.ToDictionary(label => label, _ => state)).Count(epoch => epoch.End <= until)
        : null;

    /// <summary>The commonest labels with their counts, for a message.</summary>
    public static string Describe(IEnumerable<Cue> cues)
    {
        var counts = cues.CountBy(cue => cue.Label).OrderByDescending(pair => pair.Value).ToArray();
        return string.Join(", ", counts.Take(MostListed).Select(pair => $"'{pair.Key}' ({pair.Value}×)"))
            + (counts.Length > MostListed ? $" and {counts.Length - MostListed} more" : "");
    }

    private (HashSet<string> Labels, List<string> Missing) Resolve(MentalState state, IEnumerable<Cue> cues) =>
        CueNames.Resolve(state == MentalState.Imagery ? Imagery : Rest, cues.Select(cue => cue.Label).ToHashSet());

    private IEnumerable<Epoch> Cut(IReadOnlyList<Cue> all, int run, Dictionary<string, MentalState> states)
    {
        var guided = GuidedCues.AreIn(all);
        Cue[] cues =
            [.. (guided ? GuidedCues.WithDurations(all) : all).Where(cue => states.ContainsKey(cue.Label)).DistinctBy(cue => cue.Time)];
        foreach (var (i, cue) in cues.Index())
        {
            // Some formats give a mere marker the duration of one sample.
            var hasDuration = cue.Duration >= Epoch.ReactionSeconds || (guided && GuidedCues.IsTrial(cue));
            var next = i + 1 < cues.Length ? cues[i + 1].Time : double.MaxValue;
            yield return new(run, cue.Time, Math.Min(cue.Time + (hasDuration ? cue.Duration : TrialSeconds), next), states[cue.Label]);
        }
    }
}
