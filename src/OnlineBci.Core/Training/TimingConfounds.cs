using OnlineBci.Core.Epochs;
using OnlineBci.Core.Metrics;
using OnlineBci.Core.Paradigms;

namespace OnlineBci.Core.Training;

/// <summary>Checks that a calibration's accuracy comes neither from slow drift nor from the first response to a cue.</summary>
internal static class TimingConfounds
{
    // Drift can fake a difference between a few long blocks, but not between five of each state or more.
    private const int EnoughChanges = 9;

    // Trials in random order change state over four times as often as this share of the expected number.
    private const double BlockedShare = 0.25;

    // Below this share of the expected changes, time alone predicts the state fairly well.
    private const double ClusteredShare = 0.75;

    // An effect has vanished where less than this share of it is left. Only one that reaches the AUC below can be seen to vanish.
    private const double VanishedShare = 0.25;
    private const double ClearAuc = 0.75;

    // What a picture evokes is over by then.
    private const double EvokedSeconds = 1.25;

    /// <summary>Whether the states follow time or the file. Then only neighbouring trials of different states can show imagery.</summary>
    public static ConfoundCheck Order(TrainingSet data, IReadOnlyList<ScoredWindow> heldOut)
    {
        var trials = heldOut.GroupBy(window => window.Trial).OrderBy(trial => trial.Key).Select(trial => trial.ToArray()).ToArray();
        var neighbours = trials.Zip(trials.Skip(1))
            .Where(pair => data.Epochs[pair.First[0].Trial].Run == data.Epochs[pair.Second[0].Trial].Run).ToArray();
        var changes = neighbours.Where(pair => pair.First[0].Imagery != pair.Second[0].Imagery).ToArray();
        double imagery = trials.Count(trial => trial[0].Imagery), expected = 2 * imagery * (trials.Length - imagery) / trials.Length;

        var auc = AucEstimate.Of(heldOut).Value;
        var local = changes.Select(pair => AreaOf([.. pair.First, .. pair.Second])).DefaultIfEmpty(0.5).Average();
        CheckFigure Changes(LimitSide side, double share) =>
            new($"changes of state, against {100 * share}% of those in a random order", changes.Length, side, share * expected)
            {
                IsCount = true,
            };
        return ConfoundCheck.Of(
            "Order of the trials",
            $"The state changes {changes.Length} times within a recording, over {trials.Length} trials"
                + (changes.Length > 0 ? $"; between those neighbours the AUC is {local:0.00}." : "."),
            "So the states follow time or the file, and drift alone can separate them. Record both in every run, in random order.",
            [
                new("changes of state within recordings", changes.Length, LimitSide.Below, EnoughChanges) { IsCount = true },
                Changes(LimitSide.AtMost, BlockedShare),
            ],
            [
                Changes(LimitSide.Below, ClusteredShare),
                new("AUC over all trials", auc, LimitSide.Above, ClearAuc),
                new("AUC between neighbouring trials", local, LimitSide.Below, 0.5 + (2 * VanishedShare * (auc - 0.5))),
            ]);
    }

    /// <summary>Whether the states differ only just after the cue. Imagery lasts through the trial.</summary>
    public static ConfoundCheck CueResponse(TrainingSet data, IReadOnlyList<ScoredWindow> heldOut)
    {
        const string Name = "Response to the cue";
        var first = Epoch.ReactionSeconds + Math.Max(data.HopSeconds, Epoch.ReactionSeconds);
        double early = AreaOf(heldOut.Where(window => window.SinceCue - data.Settings.WindowSeconds < first));
        double late = AreaOf(heldOut.Where(window => window.SinceCue - data.Settings.WindowSeconds >= EvokedSeconds));
        if (double.IsNaN(early + late))
        {
            return new(Name, "The trials are too short to compare their start with their end.", null);
        }

        return ConfoundCheck.Of(
            Name,
            $"Single windows have an AUC of {early:0.00} just after the cue, and of {late:0.00} from {EvokedSeconds} s on.",
            "That is the response to the cue on the screen. "
                + "Give both states cues that look alike, and ask for imagery until the trial ends.",
            [
                new CheckFigure("AUC of single windows just after the cue", early, LimitSide.Above, ClearAuc),
                new CheckFigure($"their AUC from {EvokedSeconds} s on", late, LimitSide.Below, 0.5 + (VanishedShare * (early - 0.5))),
            ]);
    }

    private static double AreaOf(IEnumerable<ScoredWindow> windows)
    {
        var states = windows.ToLookup(window => window.Imagery, window => window.WindowLlr);
        return states.Count < 2 ? double.NaN : RocCurve.Area(RocCurve.Points(states[false], states[true]));
    }
}
