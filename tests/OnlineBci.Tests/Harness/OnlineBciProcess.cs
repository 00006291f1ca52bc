using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text;

namespace OnlineBci.Tests.Harness;

/// <summary>What a finished command left behind.</summary>
internal sealed record Outcome(int ExitCode, string Output, string Log)
{
    public Outcome Succeeded()
    {
        Assert.True(ExitCode == 0, $"Exit {ExitCode}:\n{Log}");
        return this;
    }

    /// <summary>Asserts exit 2 and one message, with no stack trace, that holds each of <paramref name="phrases"/>.</summary>
    public void Refused(params string[] phrases)
    {
        Assert.True(ExitCode == 2, $"Exit {ExitCode}:\n{Log}");
        Assert.Single(Log.Split('\n'), line => line.StartsWith("error: ", StringComparison.Ordinal));
        Assert.DoesNotMatch(@"Exception|\n\s+at ", Log);
        Assert.All(phrases, phrase => Assert.True(Log.Contains(phrase, StringComparison.Ordinal), $"'{phrase}' is not in:\n{Log}"));
        Assert.Empty(Output);
    }
}

/// <summary>The built program, run as a user runs it, in a working folder of its own and with LSL kept to this machine.</summary>
internal sealed class OnlineBciProcess : IDisposable
{
    private static readonly string[] LslCommands = ["run", "replay", "simulate", "streams", "doctor", "demo"];

    private readonly TempFolder _folder = new();
    private readonly ConcurrentQueue<string> _output = new();
    private readonly ConcurrentQueue<string> _log = new();
    private readonly Process _process;
    private readonly Thread[] _collectors;

    static OnlineBciProcess() => Signals.LetChildrenHearInterrupts();

    private OnlineBciProcess(string[] args, (string Name, string Value)[] environment)
    {
        string[] scope = args is [var command, ..] && LslCommands.Contains(command) ? ["--scope", "machine"] : [];
        var dotnet = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        var start = new ProcessStartInfo(dotnet, [Path.Combine(AppContext.BaseDirectory, "online-bci.dll"), .. args, .. scope])
        {
            WorkingDirectory = _folder.Path,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
        };

        // A developer's own settings must not reach the tests.
        foreach (var name in start.Environment.Keys.Where(name => name.StartsWith("ONLINEBCI_", StringComparison.Ordinal)).ToArray())
        {
            start.Environment.Remove(name);
        }

        Array.ForEach(environment, variable => start.Environment[variable.Name] = variable.Value);
        _process = Process.Start(start)!;
        _collectors = [Collect(_process.StandardOutput, _output), Collect(_process.StandardError, _log)];
    }

    /// <summary>Standard output so far.</summary>
    public string Output => string.Join('\n', _output);

    /// <summary>Standard error so far.</summary>
    public string Log => string.Join('\n', _log);

    /// <summary>A stream name that no other test, and no other run of the tests, uses.</summary>
    public static string UniqueName(string role) => $"{role}-{Guid.NewGuid():N}";

    public static OnlineBciProcess Start(params string[] args) => new(args, []);

    public static OnlineBciProcess Start(string[] args, params (string Name, string Value)[] environment) => new(args, environment);

    /// <summary>Runs a command to its end.</summary>
    public static Outcome Run(params string[] args) => Run(args, []);

    public static Outcome Run(string[] args, params (string Name, string Value)[] environment)
    {
        using var process = Start(args, environment);
        return process.WaitForExit();
    }

    public void WaitForLog(string text)
    {
        bool Logged() => Log.Contains(text, StringComparison.Ordinal);
        string Failure() => $"The log never said '{text}':\n{Log}";

        Wait.Until(() => Logged() || !_collectors.Any(collector => collector.IsAlive), Failure);
        Assert.True(Logged(), Failure());
    }

    public Outcome WaitForExit()
    {
        Assert.True(_process.WaitForExit(Wait.Patience), $"The program did not end:\n{Log}");
        Array.ForEach(_collectors, collector => collector.Join());
        return new(_process.ExitCode, Output, Log);
    }

    /// <summary>Sends one of <see cref="Signals"/>, and waits for the end.</summary>
    public Outcome Stop(int signal = Signals.Terminate)
    {
        Assert.False(_process.HasExited, $"The program had already ended:\n{Log}");
        Signals.Send(_process.Id, signal);
        return WaitForExit();
    }

    /// <summary>Halts the program with its sockets open: it neither sends, answers nor hangs up.</summary>
    public void Freeze() => Signals.Send(_process.Id, Signals.Halt);

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        Array.ForEach(_collectors, collector => collector.Join());
        _process.Dispose();
        _folder.Dispose();
    }

    // Tests block their pool threads, so reading on the pool could starve.
    public static Thread Collect(StreamReader reader, ConcurrentQueue<string> lines)
    {
        var thread = new Thread(() =>
        {
            while (reader.ReadLine() is { } line)
            {
                lines.Enqueue(line);
            }
        });
        thread.Start();
        return thread;
    }
}
