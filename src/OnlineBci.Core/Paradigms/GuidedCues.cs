using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Paradigms;

/// <summary>
/// The cues of a run that the page leads: <c>start</c>, then <c>mi</c> or <c>rest</c> with a <c>pause</c> after each, then <c>end</c>.
/// </summary>
[Experimental(Preview.Id)]
public static class GuidedCues
{
    /// <summary>Opens the run.</summary>
    public const string Start = "start";

    /// <summary>Starts a trial of imagery.</summary>
    public const string Imagery = "mi";

    /// <summary>Starts a trial of rest.</summary>
    public const string Rest = "rest";

    /// <summary>Ends a trial.</summary>
    public const string Pause = "pause";

    /// <summary>Closes the run.</summary>
    public const string End = "end";

    /// <summary>What they mean.</summary>
    public static Paradigm Paradigm { get; } = new([Imagery], [Rest]);

    /// <summary>Whether cues have this form. A lab's own program may use some of the words, but for other things.</summary>
    public static bool AreIn(IEnumerable<Cue> cues)
    {
        var ours = Ours(cues);
        var steps = ours.Zip(ours.Skip(1)).ToArray();
        var paused = steps.Count(step => IsTrial(step.First) && step.Second.Label == Pause);

        // A stop cuts at most one trial of a run short, and the page seldom loses a cue.
        var stopped = steps.Count(step => IsTrial(step.First) && step.Second.Label is End or Start);
        var stray = steps.Count(step => IsTrial(step.First) ? IsTrial(step.Second) : step is ({ Label: Pause }, { Label: Pause }));
        return ours is [{ Label: Start }, ..]
            && (ours.Any(IsTrial) || ours.Length == cues.Count())
            && stopped <= Math.Max(1, paused / 2)
            && stray <= (paused + 2) / 4;
    }

    /// <summary>Each trial lasts until its pause. One without a pause was cut short, and the person may not have seen it.</summary>
    internal static IEnumerable<Cue> WithDurations(IEnumerable<Cue> cues)
    {
        var ours = Ours(cues);
        var finished = ours.Zip(ours.Skip(1))
            .Where(pair => IsTrial(pair.First) && pair.Second.Label == Pause)
            .Select(pair => pair.First.Duration > 0
                ? pair.First
                : pair.First with { Duration = pair.Second.Time - pair.First.Time });
        return cues.Where(cue => !IsTrial(cue)).Concat(finished).OrderBy(cue => cue.Time);
    }

    internal static bool IsTrial(Cue cue) => cue.Label is Imagery or Rest;

    private static Cue[] Ours(IEnumerable<Cue> cues) => [.. cues.Where(cue => cue.Label is Start or Imagery or Rest or Pause or End)];
}
