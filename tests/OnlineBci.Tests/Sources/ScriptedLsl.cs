using System.Collections.Concurrent;
using OnlineBci.Lsl;

namespace OnlineBci.Tests.Sources;

/// <summary>One marker stream, on a clock that moves only while a pull waits.</summary>
internal sealed class ScriptedLsl : ILslBackend, IInlet
{
    public string Name => "scripted";

    public double Now { get; set; } = 1000;

    public StreamInfo Info { get; } = new("cues", "Markers", 1, 0, ChannelFormat.String) { Uid = "one" };

    /// <summary>The sender's clock is ahead by this.</summary>
    public double Lead { get; init; }

    public double MeasuredAt { get; init; }

    public double LostAt { get; init; } = double.PositiveInfinity;

    /// <summary>The local times at which cues are sent.</summary>
    public Queue<double> Cues { get; init; } = [];

    /// <summary>The thread of each query.</summary>
    public ConcurrentQueue<Thread> Queries { get; } = [];

    public double? ClockOffset => Now >= MeasuredAt ? -Lead : null;

    public IReadOnlyList<StreamInfo> Resolve(string predicate, int minimum, TimeSpan timeout, CancellationToken ct = default)
    {
        Queries.Enqueue(Thread.CurrentThread);
        return [Info];
    }

    public IOutlet CreateOutlet(StreamInfo info) => throw new NotSupportedException();

    public IInlet Connect(StreamInfo resolved, TimeSpan timeout) => this;

    public int Pull<T>(Span<T> values, Span<double> stamps, TimeSpan timeout)
        where T : unmanaged => throw new NotSupportedException();

    public int Pull(Span<string> values, Span<double> stamps, TimeSpan timeout)
    {
        if (Cues.TryPeek(out var due) && due <= Now + timeout.TotalSeconds)
        {
            Now = Math.Max(Now, Cues.Dequeue());
            values[0] = "mi";
            stamps[0] = due + Lead;
            return 1;
        }

        Now += timeout.TotalSeconds;
        return Now < LostAt ? 0 : throw new StreamLostException("It has gone.");
    }

    public void Dispose()
    {
    }
}
