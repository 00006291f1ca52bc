using System.CommandLine;
using OnlineBci.Core;
using OnlineBci.Recordings.Files;

namespace OnlineBci.Cli;

/// <summary>The recordings that a command is given: files, and folders that stand for the runs in them.</summary>
internal sealed class RecordingArguments
{
    private readonly Argument<string[]> _paths;
    private readonly Option<string> _runs = new("--runs")
    {
        Description = "Of a folder, take only the files whose names hold one of these texts, such as task-imagery.",
        HelpName = "A,B",
    };

    public RecordingArguments(Command command, string name, string description)
    {
        command.Add(_paths = new(name) { Description = description, Arity = ArgumentArity.OneOrMore });
        command.Add(_runs);
    }

    /// <summary>Whether they are folders of several people, or the folder of a BIDS data set.</summary>
    public bool AreDataSet(ParseResult parsed) => parsed.GetRequiredValue(_paths) is var paths && paths.All(Directory.Exists)
        && (Subjects(parsed).Length > 1 || paths.Any(path => File.Exists(Path.Combine(path, "dataset_description.json"))));

    /// <summary>The files of one person.</summary>
    public string[] Files(ParseResult parsed) =>
    [
        .. parsed.GetRequiredValue(_paths).SelectMany(path => !IsFolderOfRuns(path) ? [path] : SubjectsIn(parsed, path) switch
        {
            [var only] => only.Files,
            var several => throw new InputException(
                $"'{path}' holds {several.Length} subjects, and a model is for one. Name one's folder, such as {several[0].Name}."),
        }),
    ];

    /// <summary>The people in the folders. A BIDS subject is one, however many of its folders are named.</summary>
    public SubjectFiles[] Subjects(ParseResult parsed)
    {
        var found =
            parsed.GetRequiredValue(_paths).SelectMany(path => SubjectsIn(parsed, path), (path, subject) => (path, subject)).ToArray();
        string NameOf(string path, string name) =>
            name.StartsWith("sub-", StringComparison.OrdinalIgnoreCase) || found.Count(other => other.subject.Name == name) == 1
                ? name
                : Path.GetFileName(Path.TrimEndingDirectorySeparator(path)) == name ? path : Path.Combine(path, name);
        return [.. found.GroupBy(
            one => NameOf(one.path, one.subject.Name), (name, parts) =>
                new SubjectFiles(name, [.. parts.SelectMany(part => part.subject.Files)]))];
    }

    // Any other folder is for the readers to take or refuse.
    private static bool IsFolderOfRuns(string path) => Directory.Exists(path) && BidsFolders.SubjectsIn(path).Length > 0;

    private SubjectFiles[] SubjectsIn(ParseResult parsed, string folder)
    {
        if (!Directory.Exists(folder))
        {
            throw new InputException($"There is no folder '{folder}'. Name a folder that holds one subject's recordings.");
        }

        var texts = parsed.GetValue(_runs)?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [""];
        bool IsWanted(string file) => texts.Any(text => Path.GetFileName(file).Contains(text, StringComparison.OrdinalIgnoreCase));
        var all = BidsFolders.SubjectsIn(folder);
        SubjectFiles[] wanted =
            [.. all.Select(subject => subject with { Files = [.. subject.Files.Where(IsWanted)] })
                .Where(subject => subject.Files.Count > 0)];
        return wanted is [_, ..] ? wanted : throw new InputException(all is [var first, ..]
            ? $"--runs matches no file in '{folder}'. Give it a part of a name such as {Path.GetFileName(first.Files[0])}."
            : $"'{folder}' holds no readable recording ({string.Join(", ", FileNames.ReadableExtensions)}). Name one folder for each "
                + "subject.");
    }
}
