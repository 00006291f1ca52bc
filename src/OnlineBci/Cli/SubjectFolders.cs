using System.CommandLine;
using OnlineBci.Core;
using OnlineBci.Core.Signals;

namespace OnlineBci.Cli;

/// <summary>The argument of a study: a folder of recordings for each subject, or a data set.</summary>
internal sealed class SubjectFolders(Command command)
{
    private readonly RecordingArguments _folders = new(command, "FOLDER", "A folder of recordings for each subject, or a BIDS data set.");

    public string[] Files(ParseResult parsed) => [.. _folders.Subjects(parsed).SelectMany(subject => subject.Runs)];

    /// <summary>Analyses one subject after another, given the name and the runs.</summary>
    public T[] Each<T>(ParseResult parsed, OpenRecording open, Func<string, EegRun[], T> analyse) =>
    [
        .. _folders.Subjects(parsed).Select(subject => InputException.About(
            subject.Name, () => analyse(subject.Name, [.. subject.Runs.Select(file => open(parsed, file).AsRun())]))),
    ];
}
