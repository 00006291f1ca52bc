using System.CommandLine;
using OnlineBci.Core.Studies;
using OnlineBci.Reports;

namespace OnlineBci.Cli;

/// <summary><c>study denoising</c>: denoised against plain graphs, on recordings that are made harder.</summary>
internal static class StudyDenoisingCommand
{
    public static Command Create()
    {
        var json = Flags.Json();
        var report = new ReportFlag();
        var command = new Command("denoising", "Whether denoising helps with sensor noise, bad channels and few trials.")
        { report, json };
        var folders = new SubjectFolders(command);
        var cues = command.AddCues();
        var open = command.AddRecordingFlags();
        command.SetAction(StoppableWork.Of((parsed, work) =>
        {
            var settings = SettingFlag.Read(parsed).Calibration;
            report.Check(parsed, folders.Files(parsed));
            var subjects = folders.Each(parsed, open, (name, runs) =>
            {
                Terminal.Remark($"{name}…");
                return DenoisingStudy.Analyse(runs, cues(parsed, runs), settings);
            });
            var points = DenoisingStudy.Mean(subjects);
            if (parsed.GetValue(json))
            {
                StudyCommand.PrintJson(points);
            }
            else
            {
                var table = DenoisingReport.Table(points);
                Terminal.Table(table.Headers, table.Rows);
            }

            report.Write(parsed, work, () => DenoisingReport.Of(points, subjects.Length));
        }));
        return command;
    }
}
