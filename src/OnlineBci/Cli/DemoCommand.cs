using System.CommandLine;

namespace OnlineBci.Cli;

/// <summary><c>demo</c>: the whole job with no hardware.</summary>
internal static class DemoCommand
{
    public static Command Create()
    {
        var seconds = Flags.Number("--seconds", "How long to run; 0 goes on until stopped.", 30, 0, 1e7);
        var command = new Command("demo", "Shows the whole job on a simulated amplifier, over LSL on this machine only.")
        {
            seconds, SettingFlag.Output, SettingFlag.Urls, SettingFlag.Osc, SettingFlag.Backend,
            new SettingFlag("--scope", "Scope", "machine", "The demo always keeps to this machine.") { Hidden = true },
        };
        command.SetAction((parsed, _) => DemoRun.RunAsync(
            SettingFlag.Read(parsed), parsed.GetValue(seconds) is > 0 and var given ? given : double.PositiveInfinity));
        return command;
    }
}
