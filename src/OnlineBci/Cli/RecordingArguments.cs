using System.CommandLine;
using OnlineBci.Core;
using OnlineBci.Recordings.Files;

namespace OnlineBci.Cli;

/// <summary>The recordings that a command is given: files, and folders that stand for the runs in them.</summary>
internal sealed class RecordingArguments
{
    private readonly Command _command;
    private readonly List<Option<string[]>> _purposes = [];
    private readonly Argument<string[]> _paths;
    private readonly Option<string> _runs = new("--runs")
    {
        Description = "Of a folder, take only the files whose names hold one of these texts, such as task-imagery.",
        HelpName = "A,B",
    };

    public RecordingArguments(Command command, string name, string description)
    {
        _command = command;
        command.Add(_paths = new(name) { Description = description, Arity = ArgumentArity.OneOrMore });
        command.Add(_runs);
    }

    /// <summary>Adds a flag that sets recordings aside for another purpose.</summary>
    public Option<string[]> AddPurpose(string name, string description, bool takesSeveral)
    {
        var flag = new Option<string[]>(name)
        {
            Description = $"{description} Name a file, a folder, or texts that pick each subject's files as --runs does.",
            HelpName = takesSeveral ? "FILES" : "FILE",
            AllowMultipleArgumentsPerToken = takesSeveral,
        };
        _command.Add(flag);
        _purposes.Add(flag);
        return flag;
    }

    public Option<string[]> AddBaselines() => AddPurpose(
        "--baseline", "A recording of what must never count as imagery, whatever its cues. It can be repeated.", takesSeveral: false);

    /// <summary>Whether they are folders of several people, or the folder of a BIDS data set.</summary>
    public bool AreDataSet(ParseResult parsed) => parsed.GetRequiredValue(_paths) is var paths && paths.All(Directory.Exists)
        && (Subjects(parsed).Length > 1 || paths.Any(path => File.Exists(Path.Combine(path, "dataset_description.json"))));

    /// <summary>The files of one person.</summary>
    public PersonFiles Person(ParseResult parsed)
    {
        var paths = parsed.GetRequiredValue(_paths);
        var folders = paths.Where(IsFolderOfRuns).Distinct().ToDictionary(path => path, path => Only(path, SubjectsIn(parsed, path)).Files);
        var person = new PersonFiles("", [.. folders.Values.SelectMany(files => files)], Purposes(parsed, Named));

        // A file that is named outright stays, so that naming it for two purposes is refused.
        IEnumerable<string> RunsOf(string path) =>
            folders.TryGetValue(path, out var files) ? Wanted(parsed, files).Where(file => !person.IsSetAside(file)) : [path];
        return person with { Runs = [.. paths.SelectMany(RunsOf)] };
    }

    /// <summary>The people in the folders. A BIDS subject is one, however many of its folders are named.</summary>
    public PersonFiles[] Subjects(ParseResult parsed)
    {
        var found =
            parsed.GetRequiredValue(_paths).SelectMany(path => SubjectsIn(parsed, path), (path, subject) => (path, subject)).ToArray();
        string NameOf(string path, string name) =>
            name.StartsWith("sub-", StringComparison.OrdinalIgnoreCase) || found.Count(other => other.subject.Name == name) == 1
                ? name
                : Path.GetFileName(Path.TrimEndingDirectorySeparator(path)) == name ? path : Path.Combine(path, name);
        return
        [
            .. from one in found
               group one.subject by NameOf(one.path, one.subject.Name) into parts
               let person = new PersonFiles(parts.Key, [.. parts.SelectMany(part => part.Files)], Purposes(parsed, _ => null))
               select person with { Runs = [.. Wanted(parsed, person.InFolders).Where(file => !person.IsSetAside(file))] },
        ];
    }

    // Any other folder is for the readers to take or refuse.
    private static bool IsFolderOfRuns(string path) => Directory.Exists(path) && BidsFolders.SubjectsIn(path).Length > 0;

    private static IReadOnlyList<string>? Named(string path) =>
        IsFolderOfRuns(path) ? Only(path, BidsFolders.SubjectsIn(path)).Files : Path.Exists(path) ? [path] : null;

    private static SubjectFiles Only(string folder, SubjectFiles[] subjects) => subjects is [var only] ? only : throw new InputException(
        $"'{folder}' holds {subjects.Length} subjects, and a model is for one. Name one's folder, such as {subjects[0].Name}.");

    private Purpose[] Purposes(ParseResult parsed, Func<string, IReadOnlyList<string>?> named) =>
        [.. _purposes.SelectMany(flag => parsed.GetValue(flag) ?? [], (flag, value) => new Purpose(flag, value, named(value)))];

    private IEnumerable<string> Wanted(ParseResult parsed, IEnumerable<string> files) =>
        parsed.GetValue(_runs) is { } texts ? PersonFiles.Matching(files, texts) : files;

    // Those who have a wanted run, with all their files.
    private SubjectFiles[] SubjectsIn(ParseResult parsed, string folder)
    {
        if (!Directory.Exists(folder))
        {
            throw new InputException($"There is no folder '{folder}'. Name a folder that holds one subject's recordings.");
        }

        var all = BidsFolders.SubjectsIn(folder);
        SubjectFiles[] wanted = [.. all.Where(subject => Wanted(parsed, subject.Files).Any())];
        return wanted is [_, ..] ? wanted : throw new InputException(all is [var first, ..]
            ? $"--runs matches no file in '{folder}'. Give it a part of a name such as {Path.GetFileName(first.Files[0])}."
            : $"'{folder}' holds no readable recording ({string.Join(", ", FileNames.ReadableExtensions)}). Name one folder for each "
                + "subject.");
    }
}
