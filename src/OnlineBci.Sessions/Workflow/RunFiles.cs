using OnlineBci.Core.Paradigms;
using OnlineBci.Recordings;

namespace OnlineBci.Sessions.Workflow;

/// <summary>Opens the files of runs, and tells which of their cues mean imagery and rest.</summary>
internal static class RunFiles
{
    public static EegRun Open(string path) => Recording.Open(path).AsRun() with { Name = Path.GetFileName(path) };

    /// <summary>Whether a file is named as a run on the service's own cues.</summary>
    public static bool IsGuided(string path) => DataFolder.KindOf(path) is not (null or RunKind.Markers);

    /// <summary>The cues of these runs. If the recorded stream <paramref name="chosenCues"/> has trials, triggers do not count.</summary>
    public static Paradigm ParadigmOf(EegRun[] runs, Paradigm labCues, string? chosenCues)
    {
        var paradigm = ParadigmOf([.. runs.Select(run => IsGuided(run, labCues))], labCues);
        return paradigm.Markers is null && chosenCues is not null && runs.All(run => HasTrials(run, chosenCues, paradigm))
            ? paradigm with { Markers = chosenCues }
            : paradigm;
    }

    /// <summary>The service's own names for guided runs, and the lab's for the others.</summary>
    public static Paradigm ParadigmOf(bool[] guided, Paradigm labCues) => labCues with
    {
        Imagery = [.. guided.SelectMany(ours => ours ? [GuidedCues.Imagery] : labCues.Imagery).Distinct()],
        Rest = [.. guided.SelectMany(ours => ours ? [GuidedCues.Rest] : labCues.Rest).Distinct()],
    };

    private static bool HasTrials(EegRun run, string stream, Paradigm paradigm) =>
        paradigm.CountEpochs([.. run.Cues.Where(cue => cue.Source?.Name == stream)], MentalState.Imagery, double.PositiveInfinity) > 0;

    // A lab may use the page's words, so a run that has the lab's cues is the lab's. A file may also have been renamed.
    private static bool IsGuided(EegRun run, Paradigm labCues) => GuidedCues.AreIn(run.Cues)
        && (IsGuided(run.Name) || Enum.GetValues<MentalState>().Any(state => labCues.CountEpochs(run.Cues, state, 0) is null));
}
