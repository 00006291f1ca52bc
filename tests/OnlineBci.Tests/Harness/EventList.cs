using System.Collections.Concurrent;
using OnlineBci.Core.Signals;
using OnlineBci.Sessions.Pipeline;

namespace OnlineBci.Tests.Harness;

/// <summary>A sink that keeps every event.</summary>
internal sealed class EventList : ConcurrentQueue<SessionEvent>, ISessionSink
{
    public Decided[] Rows => [.. this.OfType<Decided>()];

    public Cue[] Cues => [.. this.OfType<CueReceived>().Select(received => received.Cue)];

    public void Write(SessionEvent e) => Enqueue(e);
}
