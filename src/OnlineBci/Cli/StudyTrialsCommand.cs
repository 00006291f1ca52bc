using System.CommandLine;
using OnlineBci.Core;
using OnlineBci.Core.Studies;
using OnlineBci.Core.Training;
using OnlineBci.Recordings.Files;
using OnlineBci.Reports;

namespace OnlineBci.Cli;

/// <summary><c>study trials</c>: the paper's experiments on recordings.</summary>
internal static class StudyTrialsCommand
{
    public static Command Create()
    {
        var folders =
            new Argument<string[]>("FOLDER") { Description = "A folder of recordings for each subject.", Arity = ArgumentArity.OneOrMore };
        var json = Flags.Json();
        var report = new ReportFlag();
        var command = new Command("trials", "J per subspace on whole trials, and in windows locked to the cue.")
        {
            folders,
            report,
            json,
            new SettingFlag("--band", "Calibration:Band", "alpha|beta|LOW-HIGH", "The band of the coherence graph."),
            new SettingFlag("--ica", "Calibration:Ica", "", "Remove ocular and cardiac components first, as the paper does."),
        };
        var cues = command.AddCues();
        var open = command.AddRecordingFlags();
        command.SetAction(parsed =>
        {
            var settings = SettingFlag.Read(parsed).Calibration;
            var subjects = parsed.GetRequiredValue(folders).Select(folder => (Folder: folder, Files: RecordingsIn(folder))).ToArray();
            var names = Names([.. subjects.Select(subject => subject.Folder)]);
            report.Check(parsed, [.. subjects.SelectMany(subject => subject.Files)]);
            var study = new TrialsStudy(settings.Band, [.. subjects.Zip(names, (subject, name) => InputException.About(subject.Folder, () =>
            {
                var runs = subject.Files.Select(file => open(parsed, file).AsRun()).ToArray();
                var result = TrialsStudy.Analyse(name, runs, cues(parsed, runs), settings);
                Terminal.Remark($"{name}: {StudyReports.Describe(result)} {new ChannelChoice(runs, settings).Remark}".TrimEnd());
                return result;
            }))]);
            if (parsed.GetValue(json))
            {
                StudyCommand.PrintJson(study);
            }
            else
            {
                Print(study);
            }

            report.Write(parsed, () => StudyReports.Of(study));
        });
        return command;
    }

    private static void Print(TrialsStudy study)
    {
        var mean = study.Mean;
        var rows = study.Subjects.Select(subject => (subject.Name, subject.Figures));
        rows = study.Subjects.Length > 1 ? rows.Append(("mean", mean)) : rows;
        StudyCommand.Print(
            FigureTable.Of("Whole trials, all frequencies", "Subject", rows.Select(row => (row.Name, row.Figures.AllBins))),
            FigureTable.Of($"Whole trials, {study.Band}", "Subject", rows.Select(row => (row.Name, row.Figures.InBand))),
            FigureTable.Of($"Windows locked to the cue, {study.Band}, mean over subjects", mean.Positions));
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
