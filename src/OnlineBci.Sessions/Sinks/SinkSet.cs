using OnlineBci.Sessions.Pipeline;

namespace OnlineBci.Sessions.Sinks;

/// <summary>Passes each event to several sinks, in the order of their adding. Any thread may add or remove one.</summary>
internal sealed class SinkSet(Model? model) : ISessionSink
{
    // Held while an event goes round, so that a sink is never called once it has been removed.
    private readonly Lock _gate = new();
    private ISessionSink[] _sinks = [];
    private Model? _model = model;

    public void Add(ISessionSink sink)
    {
        lock (_gate)
        {
            _sinks = [.. _sinks, sink];
            if (_model is not null)
            {
                sink.Write(new ModelChanged(_model));
            }
        }
    }

    public void Remove(ISessionSink sink)
    {
        lock (_gate)
        {
            _sinks = Array.FindAll(_sinks, other => other != sink);
        }
    }

    public void Write(SessionEvent e)
    {
        lock (_gate)
        {
            _model = (e as ModelChanged)?.Model ?? _model;
            foreach (var sink in _sinks)
            {
                sink.Write(e);
            }
        }
    }
}
