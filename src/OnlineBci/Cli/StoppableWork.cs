using System.CommandLine;

namespace OnlineBci.Cli;

/// <summary>
/// A long computation that Ctrl+C ends at once, wherever it is. It runs on a background thread that the program need not wait for,
/// except while it saves a result.
/// </summary>
internal sealed class StoppableWork(CancellationToken token)
{
    private readonly Lock _saving = new();

    public CancellationToken Token => token;

    /// <summary>Makes a command's action of it. The action throws <see cref="OperationCanceledException"/> if it is stopped.</summary>
    public static Action<ParseResult> Of(Action<ParseResult, StoppableWork> action) => parsed =>
    {
        using var signal = new StopSignal();
        var work = new StoppableWork(signal.Token);
        work.Run(() => action(parsed, work));
    };

    /// <summary>Returns when the action has ended, or when it is stopped and no file is being written.</summary>
    public void Run(Action action)
    {
        var running = Task.Factory.StartNew(action, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        try
        {
            Task.WaitAny([running], token);
        }
        catch (OperationCanceledException)
        {
            lock (_saving)
            {
                throw;
            }
        }

        running.GetAwaiter().GetResult();
    }

    /// <summary>Writes files to their end, or not at all if the work has been stopped.</summary>
    public void Save(Action write)
    {
        lock (_saving)
        {
            token.ThrowIfCancellationRequested();
            write();
        }
    }
}
