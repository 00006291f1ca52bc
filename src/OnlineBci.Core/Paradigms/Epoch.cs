namespace OnlineBci.Core.Paradigms;

/// <summary>What a person is asked to do. In internal code the values index arrays with an entry for each state.</summary>
public enum MentalState
{
    /// <summary>Nothing.</summary>
    Rest,

    /// <summary>To imagine a movement.</summary>
    Imagery,
}

/// <summary>One trial: a stretch of a run in which the person was asked for one state.</summary>
/// <param name="Run">The index of its run.</param>
/// <param name="Start">Its start, in seconds on the run's clock.</param>
/// <param name="End">Its end.</param>
/// <param name="State">What was asked for.</param>
public sealed record Epoch(int Run, double Start, double End, MentalState State)
{
    /// <summary>The person needs this long to react to the cue.</summary>
    internal const double ReactionSeconds = 0.5;

    /// <summary>Times that differ by less than this are the same but for rounding.</summary>
    [Experimental(Preview.Id)]
    public const double Slack = 1e-3;

    /// <summary>Whether a window lies inside the epoch and starts late enough after the cue to count.</summary>
    public bool Holds(double windowStart, double windowEnd) => windowStart >= Start + ReactionSeconds - Slack && windowEnd <= End + Slack;

    /// <summary>The same epochs, with the states dealt out anew within each run.</summary>
    internal static Epoch[] Shuffle(Epoch[] epochs, Random random) =>
    [
        .. epochs.GroupBy(epoch => epoch.Run).SelectMany(run =>
        {
            MentalState[] states = [.. run.Select(epoch => epoch.State)];
            random.Shuffle(states);
            return run.Zip(states, (epoch, state) => epoch with { State = state });
        }),
    ];
}
