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

    /// <summary>Where each trial lies, whatever its cue's duration and <see cref="TrialSeconds"/>.</summary>
    public TrialInterval? Interval { get; init; }

    /// <summary>The marker stream or trigger channel whose cues count. It is needed where several hold the wanted cues.</summary>
    public string? Markers { get; init; }

    /// <summary>
    /// The epochs of some runs, in order. Each lasts for its cue's duration, and at most until the next one. Those that overlap a span
    /// marked <c>BAD…</c> are left out.
    /// </summary>
    /// <exception cref="InputException">A name matches no cue, a cue is named for two states, or several streams hold the cues.</exception>
    public Epoch[] Epochs(IReadOnlyList<IReadOnlyList<Cue>> runs) => [.. Read(runs).SelectMany(run => run.Epochs)];

    /// <summary>
    /// The trials that <see cref="Epochs"/> leaves out of these runs, or may be missing through a slip in an events file.
    /// </summary>
    /// <exception cref="InputException">As for <see cref="Epochs"/>.</exception>
    public IReadOnlyList<string> Warnings(IReadOnlyList<EegRun> runs) =>
    [
        .. Read([.. runs.Select(run => run.Cues)])
            .SelectMany((run, i) => run.Warnings.Select(warning => $"'{runs[i].Name}': {warning}")),
    ];

    /// <summary>
    /// How many epochs of a state have ended by some time in a run that still goes on; null until each of its cues has come.
    /// </summary>
    public int? CountEpochs(IReadOnlyList<Cue> cues, MentalState state, double until) =>
        Resolve(state, Relabel(cues)).Missing is [] ? EpochsSoFar(cues).Count(epoch => epoch.State == state && epoch.End <= until) : null;

    /// <summary>The epochs of a run that still goes on, of whichever cues have come. A later cue may yet shorten the last one.</summary>
    [Experimental(Preview.Id)]
    public IEnumerable<Epoch> EpochsSoFar(IReadOnlyList<Cue> cues)
    {
        var labelled = Relabel(cues);
        var states = new Dictionary<string, MentalState>();
        foreach (var state in Enum.GetValues<MentalState>())
        {
            Resolve(state, labelled).Labels.ToList().ForEach(label => states.TryAdd(label, state));
        }

        // A conflict between streams is for the fit to report. Until then the fullest one counts.
        var bad = BadSpans(cues, states);
        return Cut(labelled, 0, states, streams => streams.Take(1)).Where(epoch => !Overlaps(epoch, bad));
    }

    /// <summary>The commonest labels with their counts, for a message.</summary>
    public static string Describe(IEnumerable<Cue> cues)
    {
        var counts = cues.CountBy(cue => cue.Label).OrderByDescending(pair => pair.Value).ToArray();
        return string.Join(", ", counts.Take(MostListed).Select(pair => $"'{pair.Key}' ({pair.Value}×)"))
            + (counts.Length > MostListed ? $" and {counts.Length - MostListed} more" : "");
    }

    private (HashSet<string> Labels, List<string> Missing) Resolve(MentalState state, IEnumerable<Cue> cues) =>
        CueNames.Resolve(state == MentalState.Imagery ? Imagery : Rest, cues.Select(cue => cue.Label).ToHashSet());

    private static Cue[] BadSpans(IEnumerable<Cue> cues, Dictionary<string, MentalState> states) =>
        [.. cues.Where(cue => cue.MarksBadSpan() && !states.ContainsKey(cue.Label))];

    private static bool Overlaps(Epoch epoch, Cue[] spans) =>
        spans.Any(span => span.Time < epoch.End - Epoch.Slack && span.Time + span.Duration > epoch.Start + Epoch.Slack);

    // A label that is as common as the wanted one is another condition, as T2 is beside T1, unless only its letter case differs.
    private static IEnumerable<string> Misspelt(Cue[] cues, Dictionary<string, MentalState> states)
    {
        var listed = cues.Where(cue => cue.Source is { Line: > 0 }).ToLookup(cue => cue.Label);
        return (
            from rows in listed
            where !states.ContainsKey(rows.Key)
            let meant = states.Keys.FirstOrDefault(wanted => wanted.Equals(rows.Key, StringComparison.OrdinalIgnoreCase)
                || (CueNames.AreAlike(wanted, rows.Key) && 2 * rows.Count() <= Math.Max(listed[wanted].Count(), 2)))
            where meant is not null
            let lines = string.Join(", ", rows.Take(MostListed).Select(cue => $"line {cue.Source!.Line}"))
            select $"'{rows.Key}' in {lines} of '{rows.First().Source!.Name}' is nearly '{meant}', and gives no trial. "
                + "If it is a slip, correct it.").Take(MostListed);
    }

    private (Epoch[] Epochs, IEnumerable<string> Warnings)[] Read(IReadOnlyList<IReadOnlyList<Cue>> runs)
    {
        if (TrialSeconds is not (> 0 and <= MaxTrialSeconds))
        {
            throw new InputException(
                $"A trial cannot last {TrialSeconds} s. Give --trial-seconds the time from a cue to the end of its trial.");
        }

        if (Interval is { IsValid: false })
        {
            throw new InputException($"The interval is '{Interval}'; {TrialInterval.Advice}");
        }

        Cue[][] labelled = [.. runs.Select(cues => Relabel(Markers is null ? cues : CueStreams.Pick(cues, Markers)))];
        var states = States([.. labelled.SelectMany(cues => cues)]);
        return [.. labelled.Select((cues, run) =>
        {
            var bad = BadSpans(runs[run], states);
            var spoilt = Cut(cues, run, states, streams => CueStreams.RequireNoRivals(streams, [.. Imagery, .. Rest]))
                .ToLookup(epoch => Overlaps(epoch, bad));
            var count = spoilt[true].Count();
            var imagery = spoilt[true].Count(epoch => epoch.State == MentalState.Imagery);
            string[] leftOut = count == 0
                ? []
                : [$"{count} trial(s) overlap a span marked BAD, and are left out: {imagery} of imagery and {count - imagery} of rest."];
            return (spoilt[false].ToArray(), leftOut.Concat(Misspelt(cues, states)));
        })];
    }

    private Dictionary<string, MentalState> States(Cue[] all)
    {
        var states = new Dictionary<string, MentalState>();
        foreach (var state in Enum.GetValues<MentalState>().Reverse())
        {
            var (labels, missing) = Resolve(state, all);
            if (missing is [var name, ..])
            {
                throw new InputException(all.Length == 0
                    ? $"The cue '{name}' does not occur, and nor does any other. Use a recording that holds its cues."
                    : $"The cue '{name}' does not occur. Choose --mi and --rest from these: {Describe(all)}."
                        + (all.DistinctBy(cue => cue.Label).Count() == all.Length ? " In a name, * stands for any text." : ""));
            }

            if (labels.FirstOrDefault(label => !states.TryAdd(label, state)) is { } both)
            {
                throw new InputException($"The cue '{both}' is given for both imagery and rest. Give it for one of them.");
            }
        }

        return states;
    }

    private Cue[] Relabel(IEnumerable<Cue> cues) =>
    [
        .. cues.GroupBy(CueStreams.NameOf).SelectMany(stream => CueFields.Relabel([.. stream], [.. Imagery, .. Rest]))
            .OrderBy(cue => cue.Time),
    ];

    private IEnumerable<Epoch> Cut(
        Cue[] all, int run, Dictionary<string, MentalState> states, Func<Cue[][], IEnumerable<Cue[]>> chooseStream)
    {
        Cue[] cues =
        [
            .. all.GroupBy(CueStreams.NameOf).SelectMany(WithLengths)
                .Where(cue => states.ContainsKey(cue.Label))
                .GroupBy(cue => states[cue.Label])
                .SelectMany(state => chooseStream(CueStreams.WithoutRepeats(state)).SelectMany(stream => stream))
                .OrderBy(cue => cue.Time)
                .DistinctBy(cue => cue.Time),
        ];
        foreach (var (i, cue) in cues.Index())
        {
            var (start, end) = Interval ?? new(0, cue.Duration);
            var next = i + 1 < cues.Length ? cues[i + 1].Time + start : double.MaxValue;
            yield return new(run, cue.Time + start, Math.Min(cue.Time + end, next), states[cue.Label]);
        }
    }

    // Some formats give a mere marker the duration of one sample.
    private IEnumerable<Cue> WithLengths(IEnumerable<Cue> stream)
    {
        var guided = GuidedCues.AreIn(stream);
        return (guided ? GuidedCues.WithDurations(stream) : stream).Select(cue =>
            cue.Duration >= Epoch.ReactionSeconds || (guided && GuidedCues.IsTrial(cue)) ? cue : cue with { Duration = TrialSeconds });
    }
}
