using System.Text.RegularExpressions;

namespace OnlineBci.Tests.Docs;

/// <summary>Reads as much of the shell's syntax as a manual uses.</summary>
internal static partial class ShellLines
{
    /// <summary>The lines of a code block, with continued ones joined, and without comments that stand alone.</summary>
    public static IEnumerable<string> Of(string block) => block.Replace("\\\n", " ", StringComparison.Ordinal)
        .Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries).Where(line => line[0] != '#');

    /// <summary>The words of each command in a line, without any prompt, variables, redirection and comment.</summary>
    public static IEnumerable<string[]> Commands(string line)
    {
        List<List<string>> commands = [[]];
        foreach (var token in Token().Matches(line).Select(match => match.Value).TakeWhile(token => token[0] != '#'))
        {
            if (token[0] is '|' or '&' or ';')
            {
                commands.Add([]);
            }
            else if (!Redirection().IsMatch(token) && (commands[^1].Count > 0 || !Prefix().IsMatch(token)))
            {
                commands[^1].Add(Quoted().Replace(token, quoted => quoted.Value[1..^1]));
            }
        }

        return commands.Where(words => words.Count > 0).Select(words => words.ToArray());
    }

    [GeneratedRegex("""\d?[<>]+\s*\S+|[|&;]+|('[^']*'|"[^"]*"|\$\([^)]*\)|[^\s|&;<>])+""")]
    private static partial Regex Token();

    [GeneratedRegex(@"^\d?[<>]")]
    private static partial Regex Redirection();

    [GeneratedRegex(@"^(\$$|sudo$|\w+=)")]
    private static partial Regex Prefix();

    [GeneratedRegex("'[^']*'|\"[^\"]*\"")]
    private static partial Regex Quoted();
}
