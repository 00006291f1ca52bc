using System.CommandLine;
using OnlineBci.Cli;

namespace OnlineBci.Tests.Cli;

public sealed class HelpTests
{
    public static TheoryData<string> Commands => [.. Paths(CommandLine.CreateRoot())];

    [Theory]
    [MemberData(nameof(Commands))]
    public void Each_command_ends_its_help_with_examples_that_parse(string command)
    {
        using var help = new StringWriter();
        var root = CommandLine.CreateRoot();

        Assert.Equal(0, root.Parse($"{command} --help").Invoke(new() { Output = help }));

        var examples = help.ToString().Split("Examples:")[1].Split(
            '\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        Assert.NotEmpty(examples);
        Assert.All(examples, example =>
        {
            Assert.StartsWith($"online-bci {command} ", example);
            Assert.Empty(root.Parse(example["online-bci ".Length..]).Errors);
        });
    }

    [Fact]
    public void The_version_is_that_of_the_packages() =>
        Assert.StartsWith(
            typeof(CommandLine).Assembly.GetName().Version!.ToString(3), OnlineBciProcess.Run("--version").Succeeded().Output);

    [Theory]
    [InlineData("calibrat", "Did you mean calibrate?")]
    [InlineData("study sinthetic", "Did you mean synthetic?", "`online-bci study --help`")]
    [InlineData("study synthetic --reprot x.html", "Did you mean --report?", "`online-bci study synthetic --help`")]
    [InlineData("run --MODEL m.json", "Did you mean --model?")]
    [InlineData("calibrate a.edf --mi 1 --rest 2 --out m.json --detecter graph", "Did you mean --detector?")]
    public void A_misspelt_command_or_flag_gets_a_suggestion(string line, params string[] phrases) =>
        OnlineBciProcess.Run(line.Split(' ')).Refused(phrases);

    private static IEnumerable<string> Paths(Command parent) =>
        parent.Subcommands.SelectMany(command => Paths(command).Select(path => $"{command.Name} {path}").Prepend(command.Name));
}
