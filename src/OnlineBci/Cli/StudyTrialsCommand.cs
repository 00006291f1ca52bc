using System.CommandLine;
using OnlineBci.Core.Studies;
using OnlineBci.Core.Training;
using OnlineBci.Reports;

namespace OnlineBci.Cli;

/// <summary><c>study trials</c>: the paper's experiments on recordings.</summary>
internal static class StudyTrialsCommand
{
    public static Command Create()
    {
        var json = Flags.Json();
        var report = new ReportFlag();
        var command = new Command("trials", "J per subspace on whole trials, and in windows locked to the cue.")
        {
            report,
            json,
            new SettingFlag("--band", "Calibration:Band", "alpha|beta|LOW-HIGH", "The band of the coherence graph."),
            new SettingFlag("--ica", "Calibration:Ica", "", "Remove ocular and cardiac components first, as the paper does."),
        };
        var folders = new SubjectFolders(command);
        var cues = command.AddCues();
        var open = command.AddRecordingFlags();
        command.SetAction(StoppableWork.Of((parsed, work) =>
        {
            var settings = SettingFlag.Read(parsed).Calibration;
            report.Check(parsed, folders.Files(parsed));
            var study = new TrialsStudy(settings.Band, folders.Each(parsed, open, (name, runs) =>
            {
                var result = TrialsStudy.Analyse(name, runs, cues(parsed, runs), settings);
                Terminal.Remark($"{name}: {StudyReports.Describe(result)} {new ChannelChoice(runs, settings).Remark}".TrimEnd());
                return result;
            }));
            if (parsed.GetValue(json))
            {
                StudyCommand.PrintJson(study);
            }
            else
            {
                Print(study);
            }

            report.Write(parsed, work, () => StudyReports.Of(study));
        }));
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
        Terminal.Say(Explanations.Trials);
    }
}
