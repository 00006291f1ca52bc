using System.CommandLine;
using OnlineBci.Api;
using OnlineBci.Hosting;
using OnlineBci.Sessions.Workflow;
using OnlineBci.Settings;

namespace OnlineBci.Cli;

/// <summary><c>run</c>: the service.</summary>
internal static class RunCommand
{
    public static Command Create()
    {
        var hop = SettingFlag.Hop;
        var command = new Command("run", "Runs the service, which reads EEG and sends decisions.")
        {
            new SettingFlag("--model", "Model", "F.json", "A model from `calibrate`."),
            new SettingFlag(
                "--stream", "Stream", "NAME", "The EEG stream: a name, source id, type or XPath predicate. By default the only one."),
            new SettingFlag("--markers", "Markers", "NAME", "The marker stream of a stimulus program, named likewise."),
            new SettingFlag("--record", "Record", "F.xdf", "Save the EEG, cues, decisions and model. {time} stands for the date and time."),
            new SettingFlag(
                "--mi", "Protocol:Mi", "A,B", "The cues for imagery. With --rest, they start a calibration, or feed --adapt."),
            new SettingFlag("--adapt", "Adapt", "", "Adapt the model after each cued trial."),
            new SettingFlag("--rest", "Protocol:Rest", "C", "The cues for rest."),
            new SettingFlag("--trials", "Protocol:Trials", "N", "The trials of each state in a calibration; by default 20."),
            new SettingFlag("--trial-seconds", "Protocol:TrialSeconds", "seconds", "The length of a trial: 5 on the page, else 4."),
            new SettingFlag("--interval", "Protocol:Interval", "START,END", "With --mi: the trial, in seconds after its cue."),
            new SettingFlag("--data", "Data", "FOLDER", "Where calibration runs, models and reports go; by default ./data."),
            hop,
            SettingFlag.Output,
            SettingFlag.Urls,
            SettingFlag.Osc,
            SettingFlag.Backend,
            SettingFlag.Scope,
        };
        command.SetAction(async (parsed, stop) =>
        {
            // The host alone would miss a closed console on Windows, and leave a recording unfinished.
            using var signal = new StopSignal();
            using var host = ServiceHost.Build(SettingFlag.Sources(parsed), TimeProvider.System);
            if (parsed.GetResult(hop) is not null)
            {
                WarnOfOtherHops(host.Services);
            }

            await StartAsync(host, stop);
            await host.WaitForShutdownAsync(signal.Token);
        });
        return command;
    }

    /// <summary>Starts the service, and tells the person at the terminal where its page is.</summary>
    public static async Task StartAsync(IHost host, CancellationToken stop = default)
    {
        await host.StartAsync(stop);
        Terminal.Say($"The page is at {host.Services.GetRequiredService<Listeners>().Page}");
    }

    private static void WarnOfOtherHops(IServiceProvider services)
    {
        var wanted = services.GetRequiredService<AppSettings>().Calibration.HopSeconds;
        foreach (var session in services.GetRequiredService<SessionGroup>().All.Select(workflow => workflow.Session))
        {
            if (session.Model?.Settings.HopSeconds is { } own && own != wanted)
            {
                Terminal.Remark(
                    $"warning: '{session.Settings.Model}' decides every {own} s, since a model keeps the hop of its calibration. "
                    + $"Fit its recordings again, on the page or with `calibrate --hop {wanted}`.");
            }
        }
    }
}
