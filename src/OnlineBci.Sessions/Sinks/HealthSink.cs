using System.Collections.Immutable;
using OnlineBci.Sessions.Pipeline;

namespace OnlineBci.Sessions.Sinks;

/// <summary>How a session is doing, at one moment.</summary>
/// <param name="Stream">The EEG stream that is open, if any.</param>
/// <param name="Last">The row that was sent last.</param>
/// <param name="Rows">How many rows of each quality have been sent.</param>
/// <param name="LatencySeconds">From the stamp of the last decided window's last sample to the sending of its row.</param>
/// <param name="Gaps">How often samples were missing.</param>
/// <param name="Overloads">How often a backlog was skipped.</param>
/// <param name="Reconnections">How often the EEG came back.</param>
[Experimental("OBCI001")]
public sealed record SessionHealth(
    StreamInfo? Stream, Decision Last, ImmutableDictionary<Quality, long> Rows, double LatencySeconds, long Gaps, long Overloads,
    long Reconnections)
{
    /// <summary>How far the signal is from the calibration's, where 1 is the limit; null for the first half minute.</summary>
    public double? Drift { get; init; }

    /// <summary>Whether it has passed that limit.</summary>
    public bool HasDrifted { get; init; }

    /// <summary>What the model has learnt from the day's trials, if anything.</summary>
    public Adaptation? Adaptation { get; init; }
}

/// <summary>Keeps the figures behind the status and the metrics, which any thread may read, and logs what changes them.</summary>
internal sealed class HealthSink(Model? firstModel, SessionContext context) : ISessionSink
{
    private long _connections;

    public SessionHealth Health { get; private set; } =
        new(null, Decision.None(0, Quality.NoSignal, 0), ImmutableDictionary<Quality, long>.Empty.Add(Quality.Good, 0), 0, 0, 0, 0);

    public double GapAt { get; private set; } = double.NegativeInfinity;

    public double OverloadAt { get; private set; } = double.NegativeInfinity;

    public void Write(SessionEvent e)
    {
        switch (e)
        {
            case Decided { Decision: var row, SampleStamp: var stamp }:
                // A replay at high speed is stamped in the future.
                var latency = row.IsDecided ? Math.Max(0, context.Now - stamp) : Health.LatencySeconds;
                var rows = Health.Rows.SetItem(row.Quality, Health.Rows.GetValueOrDefault(row.Quality) + 1);
                Health = Health with { Last = row, Rows = rows, LatencySeconds = latency };
                break;
            case StreamOpened opened:
                Health = Health with { Stream = opened.Stream, Reconnections = _connections++ };
                break;
            case StreamClosed:
                Health = Health with { Stream = null };
                break;
            case DriftMeasured drift:
                Health = Health with { Drift = drift.Distance, HasDrifted = drift.HasDrifted };
                break;
            case Adapted(var adaptation):
                Health = Health with { Adaptation = adaptation };
                break;
            case GapFound:
                Health = Health with { Gaps = Health.Gaps + 1 };
                GapAt = context.Now;
                context.Log.Gap(Health.Stream!.Name, Health.Gaps);
                break;
            case Overloaded:
                Health = Health with { Overloads = Health.Overloads + 1 };
                context.Log.Overloaded(Health.Overloads);
                break;
            case SampleChunk { IsSkipped: true }:
                OverloadAt = context.Now;
                break;
            case ModelChanged(var model) when model != firstModel:
                context.Log.ModelSwapped(model.J);
                break;
        }
    }
}
