using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.RegularExpressions;

namespace OnlineBci.Tests.Docs;

/// <summary>A program that the manual tells its reader to start.</summary>
internal sealed class ChildProcess : IDisposable
{
    private readonly ConcurrentQueue<string> _lines = new();
    private readonly Process _process;
    private readonly Thread[] _collectors;

    public ChildProcess(string folder, string[] command, params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var name in start.Environment.Keys.Where(name => name.StartsWith("ONLINEBCI_", StringComparison.Ordinal)).ToArray())
        {
            start.Environment.Remove(name);
        }

        Array.ForEach(environment, variable => start.Environment[variable.Name] = variable.Value);
        _process = Process.Start(start)!;
        _collectors = [OnlineBciProcess.Collect(_process.StandardOutput, _lines), OnlineBciProcess.Collect(_process.StandardError, _lines)];
    }

    /// <summary>The lines of standard output and standard error so far.</summary>
    public string Text => string.Join('\n', _lines);

    /// <summary>The command that starts a .NET program which was built beside the tests.</summary>
    public static string[] Dotnet(string program) =>
        [Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", Path.Combine(AppContext.BaseDirectory, $"{program}.dll")];

    public void WaitFor(string pattern)
    {
        string Failure() => $"Nothing matched '{pattern}' in:\n{Text}";

        Wait.Until(() => Regex.IsMatch(Text, pattern) || !_collectors.Any(collector => collector.IsAlive), Failure);
        Assert.True(Regex.IsMatch(Text, pattern), Failure());
    }

    public int WaitForExit()
    {
        Assert.True(_process.WaitForExit(Wait.Patience), $"The program did not end:\n{Text}");
        Array.ForEach(_collectors, collector => collector.Join());
        return _process.ExitCode;
    }

    public void Terminate() => Signals.Send(_process.Id, Signals.Terminate);

    public void Dispose()
    {
        _process.Kill(entireProcessTree: true);
        WaitForExit();
        _process.Dispose();
    }
}
