using OnlineBci.Sessions.Sinks;

namespace OnlineBci.Sessions.Live;

/// <summary>Opens views of a session's EEG. They share one history, which is among the sinks only while a view is open.</summary>
internal sealed class SignalViews(SinkSet sinks)
{
    private readonly Lock _gate = new();
    private SignalHistory? _history;
    private int _open;

    public SignalView Open(SignalViewSettings settings)
    {
        if (string.Join(" ", settings.Problems()) is { Length: > 0 } problems)
        {
            throw new InputException(problems);
        }

        lock (_gate)
        {
            if (_open++ == 0)
            {
                sinks.Add(_history = new());
            }

            return new(_history!, settings, Close);
        }
    }

    private void Close()
    {
        lock (_gate)
        {
            if (--_open == 0)
            {
                sinks.Remove(_history!);
                _history = null;
            }
        }
    }
}
