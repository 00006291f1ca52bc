using OnlineBci.Core.Paradigms;
using OnlineBci.Core.Signals;

namespace OnlineBci.Dashboard;

/// <summary>The cues of a run that the page leads.</summary>
internal static class GuidedCues
{
    public const string Start = "start";
    public const string Imagery = "mi";
    public const string Rest = "rest";
    public const string Pause = "pause";
    public const string End = "end";

    public static bool AreIn(IEnumerable<Cue> cues) => cues.Any(cue => cue.Label == Start) && cues.Any(cue => cue.Label is Pause or End);

    /// <summary>The trials that were finished. One without its pause was cut short, and the person may not have seen it.</summary>
    public static IEnumerable<Epoch> Trials(IEnumerable<Cue> cues)
    {
        Cue[] ours = [.. cues.Where(cue => cue.Label is Imagery or Rest or Pause)];
        return from pair in ours.Zip(ours.Skip(1))
               where pair is { First.Label: not Pause, Second.Label: Pause }
               select new Epoch(0, pair.First.Time, pair.Second.Time, pair.First.Label == Imagery);
    }
}
