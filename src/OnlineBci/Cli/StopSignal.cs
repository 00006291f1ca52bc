using System.Runtime.InteropServices;

namespace OnlineBci.Cli;

/// <summary>
/// While it lives, Ctrl+C and SIGTERM ask for a clean stop, as do Ctrl+Break and closing the console on Windows.
/// A second one ends the process at once.
/// </summary>
internal sealed class StopSignal : IDisposable
{
    // Windows allows a closing console 5 s.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(4);

    private readonly CancellationTokenSource _source = new();
    private readonly TaskCompletionSource _stopped = new();
    private readonly PosixSignalRegistration[] _registrations;

    public StopSignal()
    {
        PosixSignal[] signals = OperatingSystem.IsWindows()
            ? [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGQUIT, PosixSignal.SIGHUP]
            : [PosixSignal.SIGINT, PosixSignal.SIGTERM];
        _registrations = Array.ConvertAll(signals, signal => PosixSignalRegistration.Create(signal, Handle));
    }

    public CancellationToken Token => _source.Token;

    public void Dispose()
    {
        _stopped.TrySetResult();
        Array.ForEach(_registrations, registration => registration.Dispose());
        _source.Dispose();
    }

    private void Handle(PosixSignalContext context)
    {
        context.Cancel = !_source.IsCancellationRequested;
        _source.Cancel();

        // After a shutdown or a closed console, Windows ends the process as soon as this returns.
        if (OperatingSystem.IsWindows() && context.Signal is PosixSignal.SIGTERM or PosixSignal.SIGHUP)
        {
            _stopped.Task.Wait(Grace);
        }
    }
}
