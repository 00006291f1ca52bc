namespace OnlineBci.Sessions.Pipeline;

/// <summary>
/// The one queue from a session's sources to its deciding thread. It drops nothing. When it is full, the samples in it are marked as
/// skipped, so that they reach the sinks at once, without being decoded.
/// </summary>
/// <param name="capacity">The most events. A chunk may be a single sample, and a fast amplifier sends thousands a second.</param>
/// <param name="maxValues">The most values in all chunks together, or as much in cues, which bounds the memory.</param>
internal sealed class SessionQueue(int capacity = 65_536, int maxValues = 4 << 20)
{
    // Also the monitor. Waiting on a Channel would take a spin or a detour through the thread pool.
    private readonly Queue<SessionEvent> _events = new();
    private int _toSkip;
    private int _valuesToDecode;
    private bool _complete;

    public bool IsEmpty
    {
        get
        {
            lock (_events)
            {
                return _events.Count == 0;
            }
        }
    }

    /// <summary>Blocks only if the queue fills again before the last backlog is through. LSL's own buffer then holds the rest.</summary>
    public void Add(SessionEvent e)
    {
        lock (_events)
        {
            while (!_complete && IsFullWith(e) && _toSkip > 0)
            {
                Monitor.Wait(_events);
            }

            if (IsFullWith(e))
            {
                _toSkip = _events.Count;
                _valuesToDecode = 0;
            }

            _events.Enqueue(e);
            _valuesToDecode += ValuesIn(e);
            Monitor.PulseAll(_events);
        }
    }

    public void Complete()
    {
        lock (_events)
        {
            _complete = true;
            Monitor.PulseAll(_events);
        }
    }

    /// <summary>Waits for an event, at most for some seconds. False once the queue is complete and empty.</summary>
    public bool Wait(double seconds)
    {
        lock (_events)
        {
            if (_events.Count == 0 && !_complete)
            {
                Monitor.Wait(_events, (int)Math.Ceiling(Math.Max(seconds, 0) * 1000));
            }

            return _events.Count > 0 || !_complete;
        }
    }

    public SessionEvent? TryTake()
    {
        lock (_events)
        {
            if (!_events.TryDequeue(out var e) || _toSkip == 0)
            {
                _valuesToDecode -= ValuesIn(e);
                return e;
            }

            _toSkip--;
            Monitor.PulseAll(_events);
            return e is SampleChunk chunk ? chunk with { IsSkipped = true } : e;
        }
    }

    private static int ValuesIn(SessionEvent? e) => e is null ? 0 : e.Bytes / sizeof(double);

    private bool IsFullWith(SessionEvent e) => _events.Count - _toSkip >= capacity || _valuesToDecode + ValuesIn(e) > maxValues;
}
