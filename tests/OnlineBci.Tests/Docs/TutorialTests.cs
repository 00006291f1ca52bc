using OnlineBci.Cli;

namespace OnlineBci.Tests.Docs;

/// <summary>Types a tutorial's shell lines into bash, in an empty folder.</summary>
public sealed class TutorialTests : IDisposable
{
    // Any other program might reach beyond the folder or this computer.
    private static readonly string[] Allowed = ["online-bci", "cat", "cd", "cp", "export", "head", "ls", "mkdir", "tail"];

    private readonly TempFolder _folder = new();
    private readonly TempFolder _settings = new();

    // Each line has a shell of its own, so those that change the shell are repeated.
    private string _prelude = "set -eo pipefail\n";

    public static TheoryData<string> Tutorials =>
        [.. Checkout.Files(".md").Where(name => name.StartsWith("docs/tutorials/", StringComparison.Ordinal))];

    public void Dispose()
    {
        _folder.Dispose();
        _settings.Dispose();
    }

    [Theory]
    [MemberData(nameof(Tutorials))]
    public void A_tutorials_commands_work_in_their_order(string tutorial)
    {
        var bash = Shared.RequireProgram("bash");
        var lines = new MarkdownPage(tutorial).Code("sh").SelectMany(ShellLines.Of)
            .Where(line => !line.StartsWith("dotnet ", StringComparison.Ordinal)).ToArray();
        Assert.NotEmpty(lines);

        // A session of its own hides the other tests' streams, which a command that names none would take.
        File.WriteAllText(_settings.File("lsl_api.cfg"), $"[lab]\nSessionID = {Guid.NewGuid():N}\n");
        Array.ForEach(lines, line => Type(bash, line));
    }

    /// <summary>What a command says once it is up, if it goes on in real time; else null.</summary>
    private static string? SignOfLife(string[] words) => words switch
    {
        ["online-bci", "demo", ..] => "probability of imagery",
        ["online-bci", "run", ..] => "The page is at",
        ["online-bci", "replay" or "simulate", ..] when !words.Contains("--out") => "Publishing",
        _ => null,
    };

    private static void RequireLoopback(string[] words)
    {
        Assert.Contains(words[0], Allowed);
        if (words[0] == "online-bci")
        {
            var settings = SettingFlag.Sources(CommandLine.Parse(words[1..]));
            Assert.True(settings["Scope"] is null or "machine", "A tutorial must keep LSL to this computer.");
            Assert.All([settings["Urls"], settings["Osc"]], address => Assert.Matches(@"^$|^(http://)?127\.0\.0\.1:\d+$", address ?? ""));
        }
    }

    private void Type(string bash, string line)
    {
        var commands = ShellLines.Commands(line).ToArray();
        Array.ForEach(commands, RequireLoopback);
        var signOfLife = commands.Select(SignOfLife).LastOrDefault();
        var program = $"online-bci() {{ {(signOfLife is null ? "" : "exec")} \"$0\" \"$PROGRAM\" \"$@\"; }}\n";
        var dotnet = ChildProcess.Dotnet("online-bci");
        using var shell = new ChildProcess(
            _folder.Path,
            [bash, "-c", program + _prelude + line.TrimEnd('&'), dotnet[0]],
            ("PROGRAM", dotnet[1]),
            ("LSLAPICFG", _settings.File("lsl_api.cfg")),
            ("ONLINEBCI_Backend", "managed"),
            ("ONLINEBCI_Scope", "machine"),
            ("ONLINEBCI_Urls", "http://127.0.0.1:0"));
        if (signOfLife is not null)
        {
            shell.WaitFor(signOfLife);
            shell.Terminate();
        }

        Assert.True(shell.WaitForExit() == 0, $"{line}\n{shell.Text}");
        _prelude += commands is [] or [["cd" or "export", ..]] ? $"{line}\n" : "";
    }
}
