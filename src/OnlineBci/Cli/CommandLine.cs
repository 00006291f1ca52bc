using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Parsing;
using System.Text;
using Microsoft.Extensions.Options;
using OnlineBci.Core;
using OnlineBci.Lsl;
using OnlineBci.Settings;

namespace OnlineBci.Cli;

/// <summary>The commands, and what becomes of their failures: exit 2 for bad usage or input, 1 for anything else.</summary>
internal static class CommandLine
{
    private const int Failure = 1;
    private const int BadInput = 2;

    public static RootCommand CreateRoot()
    {
        var root = new RootCommand("Reads EEG over Lab Streaming Layer and sends back decisions: motor imagery or rest.")
        {
            DemoCommand.Create(),
            RunCommand.Create(),
            CalibrateCommand.Create(),
            DecodeCommand.Create(),
            EvaluateCommand.Create(),
            ReplayCommand.Create(),
            SimulateCommand.Create(),
            StudyCommand.Create(),
            StreamsCommand.Create(),
            DoctorCommand.Create(),
            InspectCommand.Create(),
            ConvertCommand.Create(),
        };

        root.Options.OfType<HelpOption>().Single().Action = new HelpExamples();
        return root;
    }

    /// <summary>The words that name the command, each followed by a space.</summary>
    public static string PathOf(ParseResult parsed) => PathOf(parsed.CommandResult);

    // Without response files, a name or cue that starts with @ is just text.
    public static ParseResult Parse(string[] args) =>
        CreateRoot().Parse(args is [] ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });

    public static async Task<int> RunAsync(string[] args)
    {
        Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

        var parsed = Parse(args);
        if (UsageProblem(parsed) is { } problem)
        {
            return Fail(BadInput, $"{problem} See `online-bci {PathOf(parsed)}--help`.");
        }

        try
        {
            return await parsed.InvokeAsync(
                new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
        }
        catch (Exception e) when (e is InputException or LslException)
        {
            return Fail(BadInput, e.Message);
        }
        catch (OptionsValidationException e)
        {
            return Fail(BadInput, string.Join(Environment.NewLine, e.Failures));
        }
        catch (OperationCanceledException)
        {
            // A terminal's line holds the ^C, and perhaps a progress bar.
            Console.Error.Write(Console.IsErrorRedirected ? "" : Environment.NewLine);
            return Fail(Failure, "Stopped before the end.");
        }
        catch (IOException e)
        {
            return Fail(Failure, e.Message);
        }
        catch (Exception e)
        {
            return Fail(Failure, $"This is a fault in OnlineBci; please report it.{Environment.NewLine}{e}");
        }
    }

    private static string PathOf(CommandResult result) =>
        result.Parent is CommandResult parent ? $"{PathOf(parent)}{result.Command.Name} " : "";

    // The parser takes an unknown flag for a file wherever files may stand.
    public static string? UsageProblem(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        var files = parsed.CommandResult.Children.OfType<ArgumentResult>()
            .SelectMany(argument => argument.Tokens, (_, token) => token.Value);
        var flags = files.Concat(parsed.UnmatchedTokens)
            .Where(word => word.StartsWith("--", StringComparison.Ordinal) && !Path.Exists(word));
        var (kind, stray, known) = command.Subcommands.Count > 0
            ? ("command", parsed.UnmatchedTokens is [var first, ..] ? first : null, command.Subcommands.Select(child => child.Name))
            : ("flag", flags.FirstOrDefault()?.Split('=')[0], command.Options.Select(option => option.Name));
        return stray is not null && parsed.Action is not HelpExamples
            ? $"There is no {kind} '{stray}'.{(Spelling.Nearest(stray, known) is { } nearest ? $" Did you mean {nearest}?" : "")}"
            : parsed.Errors.Count > 0 ? string.Join(" ", parsed.Errors.Select(error => error.Message))
            : null;
    }

    private static int Fail(int exitCode, string message)
    {
        Console.Error.WriteLine($"error: {Terminal.Printable(message)}");
        return exitCode;
    }
}
