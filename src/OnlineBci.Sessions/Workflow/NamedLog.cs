namespace OnlineBci.Sessions.Workflow;

/// <summary>Marks each entry with the amplifier that it is about.</summary>
internal sealed class NamedLog(ILogger inner, string name) : ILogger
{
    private readonly KeyValuePair<string, object>[] _scope = [new("Amplifier", $"[{name}] ")];

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => inner.BeginScope(state);

    public bool IsEnabled(LogLevel logLevel) => inner.IsEnabled(logLevel);

    public void Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
    {
        using var scope = inner.BeginScope(_scope);
        inner.Log(logLevel, eventId, state, exception, formatter);
    }
}
