using System.Collections.Concurrent;
using System.Diagnostics;

namespace OnlineBci.Tests.Lab;

/// <summary>A process in the lab. Disposing kills it.</summary>
internal sealed class LabProgram : IDisposable
{
    private readonly ConcurrentQueue<string> _output = new();
    private readonly ConcurrentQueue<string> _log = new();
    private readonly Process _process;
    private readonly Thread[] _collectors;

    public LabProgram(params string[] command)
    {
        _process = Process.Start(new ProcessStartInfo(command[0], command[1..])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        _collectors = [OnlineBciProcess.Collect(_process.StandardOutput, _output), OnlineBciProcess.Collect(_process.StandardError, _log)];
    }

    public int Id => _process.Id;

    public string[] Output => [.. _output];

    public string Log => string.Join('\n', _log);

    public void Tell(string line) => _process.StandardInput.WriteLine(line);

    /// <summary>Waits until the program has printed or logged a text.</summary>
    public void WaitFor(string text)
    {
        bool Said() => _output.Concat(_log).Any(line => line.Contains(text, StringComparison.Ordinal));

        Wait.Until(() => Said() || !_collectors.Any(collector => collector.IsAlive), () => $"It never said '{text}':\n{Log}");
        Assert.True(Said(), $"It ended before it said '{text}':\n{Log}");
    }

    /// <summary>Waits for the end.</summary>
    public bool Succeeds()
    {
        Array.ForEach(_collectors, collector => collector.Join());
        _process.WaitForExit();
        return _process.ExitCode == 0;
    }

    public void Dispose()
    {
        _process.Kill(entireProcessTree: true);
        _process.WaitForExit();
        Array.ForEach(_collectors, collector => collector.Join());
        _process.Dispose();
    }
}
