using System.CommandLine;
using OnlineBci.Core.Signals;
using OnlineBci.Core.Training;
using OnlineBci.Recordings.Files;
using OnlineBci.Reports;

namespace OnlineBci.Cli;

/// <summary><c>calibrate</c>: fits a model on recordings with cues.</summary>
internal static class CalibrateCommand
{
    public static Command Create()
    {
        var output = new Option<string>("--out") { Description = "Where to write the model.", HelpName = "F.json", Required = true };
        var report = new ReportFlag();
        var command = new Command("calibrate", "Fits a model on recordings with cues.") { output, report };
        var files = command.AddRecordings();
        var cues = command.AddCues();
        var open = command.AddRecordingFlags();
        var baseline = files.AddBaselines();
        command.AddCalibrationFlags();
        command.SetAction(StoppableWork.Of((parsed, work) =>
        {
            var person = files.Person(parsed);
            var baselineFiles = person.For(baseline);
            var target = parsed.GetRequiredValue(output);
            var settings = SettingFlag.Read(parsed).Calibration;
            AtomicFile.Check(target, person.Inputs);
            report.Check(parsed, person.Inputs, target);
            EegRun[] runs = [.. person.Runs.Select(path => open(parsed, path).AsRun())];
            var paradigm = cues(parsed, runs);
            EegRun[] baselines = [.. baselineFiles.Select(path => open(parsed, path, withCues: false).AsBaseline())];
            var calibration = ProgressBar.Show(
                "Calibrating", progress => Calibrator.CalibrateWithBaselines(runs, baselines, paradigm, settings, progress, work.Token));
            work.Save(() => ModelFile.Save(target, calibration.Model));
            calibration.Remarks.ToList().ForEach(Terminal.Say);
            Terminal.Say($"Wrote {target}.");
            Terminal.Say(FitSummary.Of(calibration.Activations));
            Terminal.Say(FitSummary.Of(calibration.Model.HeldOut));
            report.Write(parsed, work, () => CalibrationReport.Of(calibration, runs));
        }));
        return command;
    }
}
