using OnlineBci.Core.Signals;

namespace OnlineBci.Recordings.Xdf;

/// <summary>
/// Mends the service's recordings whose header lacks <see cref="XdfSyntax.MeasuredOffsets"/>. Their writer took a sender's clock offset
/// as 0 until it was measured. It wrote that 0 for the EEG, and stored the cues of that time with their sender's stamps.
/// </summary>
/// <param name="decisions">The file's decision stream.</param>
internal sealed class UnmeasuredClocks(StreamIndex decisions)
{
    // Seconds between a cue and the EEG that came with it: as a rule, at most, and at most in a fast replay.
    private const double UsualLag = 1;
    private const double MaxLag = 5;
    private const double MaxReplayLag = 60;
    private const int MaxBurst = 100;

    private readonly Dictionary<long, Arrival> _arrivals = [];

    /// <summary>The signal whose samples came last.</summary>
    public StreamIndex? Signal { get; set; }

    /// <summary>Whether the service wrote the file that begins with this stream. A measured offset is never exactly 0.</summary>
    public static bool IsDecisionStream(StreamIndex first, ClockOffset firstOffset) => first.IsOfType("BCI") && firstOffset.Value == 0;

    /// <summary>Gives each offset of 0 the next measured value, or else the last one.</summary>
    public static void MendOffsets(List<ClockOffset> offsets)
    {
        var measured = offsets.FindLast(offset => offset.Value != 0).Value;
        for (var i = offsets.Count - 1; i >= 0; i--)
        {
            measured = offsets[i].Value != 0 ? offsets[i].Value : measured;
            offsets[i] = offsets[i] with { Value = measured };
        }
    }

    /// <summary>Notes what the file held when the cue at this position came.</summary>
    public void NoteCue(long position) =>
        _arrivals[position] = new(Signal, Signal?.LastStamp ?? 0, decisions.Count > 0 ? decisions.LastStamp : null);

    /// <summary>Moves the cues that lie far from the EEG that came with them. Gives a warning if some can only be placed roughly.</summary>
    public string? MendCues(List<Cue> cues, List<long> positions)
    {
        var moments = positions.ConvertAll(MomentOf);
        var isPrompt = 2 * cues.Where((cue, i) => Math.Abs(cue.Time - moments[i].Time) < UsualLag).Count() > cues.Count;
        var limit = isPrompt ? MaxLag : MaxReplayLag;
        var rough = 0;
        for (var i = 0; i < cues.Count; i++)
        {
            var (arrival, offset) = moments[i];
            var lag = Math.Abs(cues[i].Time - arrival);
            var lagOnSignalClock = Math.Abs(cues[i].Time + offset - arrival);

            // While the amplifier pauses, only the decisions tell the time.
            var fitsDecisions = Math.Abs(cues[i].Time - (_arrivals[positions[i]].DecisionStamp ?? double.NaN)) < MaxLag;
            if (lag > UsualLag && lagOnSignalClock < (isPrompt ? UsualLag : Math.Min(limit, lag / 2)))
            {
                cues[i] = cues[i] with { Time = cues[i].Time + offset };
            }
            else if (lag > limit && !fitsDecisions && (isPrompt || IsOutOfOrder(cues, i)))
            {
                cues[i] = cues[i] with { Time = arrival };
                rough++;
            }
        }

        return rough == 0 ? null
            : $"{rough} of the cues were stored on their sender's clock. They are placed by when they came, which is less exact.";
    }

    // In a fast replay the cues may outrun the EEG by any time, but they stay in order. Stray ones come in a short burst.
    private bool IsOutOfOrder(List<Cue> cues, int index) => cues[index].Time < decisions.Clocks[0].First.Time - MaxReplayLag
        || cues.Skip(index + 1).Take(MaxBurst).Any(later => later.Time < cues[index].Time - MaxReplayLag);

    private Moment MomentOf(long position)
    {
        var (signal, stamp, decisionStamp) = _arrivals[position];
        if (signal is null)
        {
            return new(decisionStamp ?? decisions.Clocks[0].First.Time, 0);
        }

        var offset = (signal.Clocks.FindLast(clock => clock.First.Position < position) ?? signal.Clocks[0]).OffsetAt(stamp);
        return new(stamp + offset, offset);
    }

    private readonly record struct Arrival(StreamIndex? Signal, double SignalStamp, double? DecisionStamp);

    /// <summary>When a cue came, on the recorder's clock, and the EEG's clock offset then.</summary>
    private readonly record struct Moment(double Time, double SignalOffset);
}
