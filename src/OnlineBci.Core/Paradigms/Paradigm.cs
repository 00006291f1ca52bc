using System.Globalization;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Paradigms;

/// <summary>A stretch of one run, in seconds on its clock, in which the person was asked for one state.</summary>
internal sealed record Epoch(int Run, double Start, double End, bool Imagery)
{
    /// <summary>The person needs this long to react to the cue.</summary>
    public const double ReactionSeconds = 0.5;

    /// <summary>Whether a window lies inside the trial and starts late enough after the cue.</summary>
    public bool Holds(double windowStart, double windowEnd) => windowStart >= Start + ReactionSeconds - 1e-3 && windowEnd <= End + 1e-3;

    /// <summary>The same trials, with the states dealt out anew within each run.</summary>
    public static Epoch[] Shuffle(Epoch[] trials, Random random) =>
    [
        .. trials.GroupBy(trial => trial.Run).SelectMany(run =>
        {
            bool[] states = [.. run.Select(trial => trial.Imagery)];
            random.Shuffle(states);
            return run.Zip(states, (trial, imagery) => trial with { Imagery = imagery });
        }),
    ];
}

/// <summary>Which cues mean imagery and which rest. Nothing is guessed: the same code means either in different labs.</summary>
/// <param name="Imagery">Cue labels; each entry may list several with commas.</param>
/// <param name="Rest">Likewise.</param>
/// <param name="TrialSeconds">The length of a trial whose cue has no duration.</param>
internal sealed record Paradigm(IReadOnlyList<string> Imagery, IReadOnlyList<string> Rest, double TrialSeconds = 4)
{
    /// <summary>The trials of all runs, in order.</summary>
    public Epoch[] Trials(IReadOnlyList<IReadOnlyList<Cue>> runs)
    {
        if (TrialSeconds is not (> 0 and <= 3600))
        {
            throw new InputException(
                $"A trial cannot last {TrialSeconds} s. Give --trial-seconds the time from a cue to the end of its trial.");
        }

        var counts = runs.SelectMany(cues => cues).CountBy(cue => cue.Label).ToDictionary();
        HashSet<string> imagery = Resolve(Imagery, counts), rest = Resolve(Rest, counts);
        if (imagery.Intersect(rest).FirstOrDefault() is { } both)
        {
            throw new InputException($"The cue '{both}' is given for both imagery and rest. Give it for one of them.");
        }

        var trials = new List<Epoch>();
        for (var run = 0; run < runs.Count; run++)
        {
            Cue[] cues = [.. runs[run].Where(cue => imagery.Contains(cue.Label) || rest.Contains(cue.Label)).DistinctBy(cue => cue.Time)];
            trials.AddRange(cues.Select((cue, i) => new Epoch(
                run,
                cue.Time,
                Math.Min(
                    cue.Time + (cue.Duration >= Epoch.ReactionSeconds ? cue.Duration : TrialSeconds),
                    i + 1 < cues.Length ? cues[i + 1].Time : double.MaxValue),
                imagery.Contains(cue.Label))));
        }

        return [.. trials];
    }

    // A comma separates labels, unless the pieces together are one label, as in "mi,2,1,0.5".
    private static HashSet<string> Resolve(IReadOnlyList<string> entries, Dictionary<string, int> counts)
    {
        var labels = new HashSet<string>();
        foreach (var pieces in entries.Select(entry => entry.Split(',')))
        {
            for (var first = 0; first < pieces.Length;)
            {
                var end = pieces.Length;
                string[] found;
                while ((found = Matching(string.Join(',', pieces[first..end]), counts.Keys)).Length == 0)
                {
                    if (--end == first)
                    {
                        throw NotFound(pieces[first], counts);
                    }
                }

                labels.UnionWith(found);
                first = end;
            }
        }

        return labels;
    }

    // Spelling that programs vary does not count: letter case, spaces ("S  1"), a type in front ("Stimulus/S  1"), decimals ("1.000").
    private static string[] Matching(string wanted, IReadOnlyCollection<string> labels)
    {
        string[] With(StringComparison comparison) =>
            [.. labels.Where(label => Key(label).Equals(Key(wanted), comparison)
                || Key(label[(label.LastIndexOf('/') + 1)..]).Equals(Key(wanted), comparison))];

        // Case tells cues apart only where both spellings occur and are asked for exactly.
        return With(StringComparison.Ordinal) is { Length: > 0 } exact ? exact : With(StringComparison.OrdinalIgnoreCase);
    }

    private static string Key(string label) =>
        double.TryParse(label, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            ? number.ToString(CultureInfo.InvariantCulture)
            : string.Concat(label.Where(c => !char.IsWhiteSpace(c)));

    private static InputException NotFound(string wanted, Dictionary<string, int> counts) => new(counts.Count == 0
        ? $"The cue '{wanted}' does not occur, and nor does any other. Use a recording that holds its cues."
        : $"The cue '{wanted}' does not occur. Choose --mi and --rest from these: "
            + string.Join(", ", counts.OrderByDescending(pair => pair.Value).Take(40).Select(pair => $"'{pair.Key}' ({pair.Value}×)"))
            + (counts.Count > 40 ? $" and {counts.Count - 40} more." : "."));
}
