using System.CommandLine;
using OnlineBci.Core.Studies;
using OnlineBci.Reports;

namespace OnlineBci.Cli;

/// <summary><c>study denoising</c>: denoised against plain graphs, on recordings that are made harder.</summary>
internal static class StudyDenoisingCommand
{
    public static Command Create()
    {
        var folders = new SubjectFolders();
        var json = Flags.Json();
        var report = new ReportFlag();
        var command = new Command("denoising", "Whether denoising helps with sensor noise, bad channels and few trials.")
        { folders, report, json };
        var cues = command.AddCues();
        var open = command.AddRecordingFlags();
        command.SetAction(parsed =>
        {
            var settings = SettingFlag.Read(parsed).Calibration;
            report.Check(parsed, folders.Files(parsed));
            var points = DenoisingStudy.Mean(folders.Each(parsed, open, (name, runs) =>
            {
                Terminal.Remark($"{name}…");
                return DenoisingStudy.Analyse(runs, cues(parsed, runs), settings);
            }));
            if (parsed.GetValue(json))
            {
                StudyCommand.PrintJson(points);
            }
            else
            {
                var table = DenoisingReport.Table(points);
                Terminal.Table(table.Headers, table.Rows);
            }

            report.Write(parsed, () => DenoisingReport.Of(points, parsed.GetRequiredValue(folders).Length));
        });
        return command;
    }
}
