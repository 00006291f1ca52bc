using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Paradigms;

/// <summary>Decides whose cues count, where a recording has several marker streams or trigger channels.</summary>
internal static class CueStreams
{
    // A marker and the trigger that goes with it are no further apart. A person's key press comes later.
    private const double SameMomentSeconds = 0.15;

    // Either may have lost a few.
    private const double RepeatedShare = 0.8;

    public static string NameOf(Cue cue) => cue.Source?.Name ?? "annotations";

    /// <summary>The cues of the stream with this name.</summary>
    /// <exception cref="InputException">There is none.</exception>
    public static IEnumerable<Cue> Pick(IReadOnlyList<Cue> cues, string name)
    {
        string[] names = [.. cues.Select(NameOf).Distinct()];
        var meant = names.Contains(name) ? name : names.FirstOrDefault(other => other.Equals(name, StringComparison.OrdinalIgnoreCase));
        return meant is not null || names is []
            ? cues.Where(cue => NameOf(cue) == meant)
            : throw new InputException($"No marker stream called '{name}' holds cues. Choose --markers from these: {List(names)}.");
    }

    /// <summary>The cues of one state, without the streams that only repeat another.</summary>
    public static Cue[][] WithoutRepeats(IEnumerable<Cue> cues)
    {
        List<Cue[]> kept = [];
        var streams = cues.GroupBy(NameOf).Select(stream => stream.ToArray())
            .OrderByDescending(stream => stream.Length)
            .ThenByDescending(stream => stream.Any(cue => cue.Duration > 0));
        foreach (var stream in streams)
        {
            if (!kept.Exists(other => Repeats(stream, other)))
            {
                kept.Add(stream);
            }
        }

        return [.. kept];
    }

    /// <summary>The streams, if each of the names is answered by only one of them.</summary>
    /// <exception cref="InputException">Several send the same cue.</exception>
    public static Cue[][] RequireNoRivals(Cue[][] streams, IReadOnlyList<string> names)
    {
        if (streams.Length == 1)
        {
            return streams;
        }

        var asked = CueNames.Resolve(names, []).Missing;
        var answered = streams.SelectMany(stream => asked.Except(CueNames.Resolve(names, [.. stream.Select(cue => cue.Label)]).Missing));
        return answered.CountBy(name => name).All(name => name.Value == 1) ? streams : throw new InputException(
            $"{streams.Length} marker streams hold wanted cues such as '{streams[1][0].Label}', at different times: "
            + string.Join(", ", streams.Select(stream => $"'{NameOf(stream[0])}' ({stream.Length}×)"))
            + ". Choose the stimulus program's with --markers.");
    }

    private static bool Repeats(Cue[] stream, Cue[] other)
    {
        double[] times = [.. other.Select(cue => cue.Time).Order()];
        bool HasTwin(Cue cue)
        {
            var at = Array.BinarySearch(times, cue.Time - SameMomentSeconds);
            return at >= 0 || (~at < times.Length && times[~at] <= cue.Time + SameMomentSeconds);
        }

        return stream.Count(HasTwin) >= RepeatedShare * stream.Length;
    }

    private static string List(IEnumerable<string> names) => string.Join(", ", names.Select(name => $"'{name}'"));
}
