namespace OnlineBci.Cli;

/// <summary>Prints what a command's pipeline logs as warnings on standard error.</summary>
internal sealed class WarningLog : ILogger
{
    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public bool IsEnabled(LogLevel logLevel) => true;

    public void Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
        Terminal.Remark($"warning: {formatter(state, exception)}");
}
