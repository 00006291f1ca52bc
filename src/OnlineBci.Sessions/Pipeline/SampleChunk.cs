using System.Buffers;

namespace OnlineBci.Sessions.Pipeline;

/// <summary>Raw EEG as it arrived. Its memory is used again, so a sink that keeps it keeps a <see cref="Copy"/>.</summary>
/// <param name="Source">The stream.</param>
/// <param name="First">How many samples the session had received before these, from any stream.</param>
/// <param name="Values">Sample after sample, each with all its channels.</param>
/// <param name="Stamps">The sender's own stamps.</param>
/// <param name="ClockOffset">What to add to a stamp to get local time.</param>
/// <param name="ArrivedAt">The local time at which it was read.</param>
public sealed record SampleChunk(
    StreamOpened Source, long First, ReadOnlyMemory<double> Values, ReadOnlyMemory<double> Stamps, double ClockOffset, double ArrivedAt)
    : SessionEvent
{
    private double[]? _rented;

    /// <summary>Whether it belongs to a backlog, and goes to the sinks without being decoded.</summary>
    internal bool IsSkipped { get; init; }

    /// <summary>The same samples in memory of their own.</summary>
    public SampleChunk Copy() => this with { Values = Values.ToArray(), Stamps = Stamps.ToArray(), _rented = null };

    /// <summary>The same samples in pooled memory, which the last user gives back with <see cref="Release"/>.</summary>
    internal SampleChunk PooledCopy()
    {
        var buffer = ArrayPool<double>.Shared.Rent(Values.Length + Stamps.Length);
        var copy = this with { Values = buffer.AsMemory(0, Values.Length), Stamps = buffer.AsMemory(Values.Length, Stamps.Length) };
        Values.CopyTo(buffer);
        Stamps.CopyTo(buffer.AsMemory(Values.Length));
        copy._rented = buffer;
        return copy;
    }

    internal void Release() => ArrayPool<double>.Shared.Return(_rented ?? []);
}
