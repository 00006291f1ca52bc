using System.CommandLine;
using OnlineBci.Core;
using OnlineBci.Core.Signals;
using OnlineBci.Recordings.Files;

namespace OnlineBci.Cli;

/// <summary>The argument of a study: a folder of recordings for each subject.</summary>
internal sealed class SubjectFolders : Argument<string[]>
{
    public SubjectFolders()
        : base("FOLDER")
    {
        Description = "A folder of recordings for each subject.";
        Arity = ArgumentArity.OneOrMore;
    }

    public string[] Files(ParseResult parsed) => [.. parsed.GetRequiredValue(this).SelectMany(RecordingsIn)];

    /// <summary>Analyses one subject after another, given the name and the runs.</summary>
    public T[] Each<T>(ParseResult parsed, OpenRecording open, Func<string, EegRun[], T> analyse)
    {
        var folders = parsed.GetRequiredValue(this);
        return [.. folders.Zip(Names(folders), (folder, name) =>
            InputException.About(folder, () => analyse(name, [.. RecordingsIn(folder).Select(file => open(parsed, file).AsRun())])))];
    }

    // The folders' own names, unless they repeat, as in sub-01/eeg and sub-02/eeg.
    private static string[] Names(string[] folders)
    {
        string[] names = [.. folders.Select(folder => new DirectoryInfo(folder).Name)];
        return names.Distinct().Count() == names.Length ? names : folders;
    }

    private static string[] RecordingsIn(string folder)
    {
        if (!Directory.Exists(folder))
        {
            throw new InputException($"There is no folder '{folder}'. Name a folder that holds one subject's recordings.");
        }

        return FileNames.RecordingsIn(folder) is { Length: > 0 } files
            ? files
            : throw new InputException(
                $"'{folder}' holds no readable recording ({string.Join(", ", FileNames.ReadableExtensions)}). "
                + $"Name one folder for each subject, as in {Path.Combine(folder, "*")}.");
    }
}
