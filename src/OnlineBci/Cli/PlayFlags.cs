using System.CommandLine;
using OnlineBci.Hosting;
using OnlineBci.Lsl;
using OnlineBci.Sessions.Playback;

namespace OnlineBci.Cli;

/// <summary>What <c>replay</c> and <c>simulate</c> share: the flags that say how to play, and the playing.</summary>
internal sealed class PlayFlags
{
    private readonly Option<string> _name =
        new("--name") { Description = "The name of the EEG stream. The cues go out as NAME-Markers.", HelpName = "NAME" };
    private readonly Option<double> _speed = Flags.Number(
        "--speed", "How many times faster than real time. Stamps keep their real spacing.", 1, 0.01, 10_000);
    private readonly Option<bool> _wait = new("--wait") { Description = "Start when a reader has connected." };

    public PlayFlags(Command command) => Array.ForEach<Option>([_name, _speed, _wait, SettingFlag.Backend, SettingFlag.Scope], command.Add);

    public string NameOr(ParseResult parsed, string defaultName) => parsed.GetValue(_name) ?? defaultName;

    /// <summary>Plays to the end or until stopped, with <paramref name="alongside"/> running meanwhile.</summary>
    public void Play(
        ParseResult parsed, string defaultName, CuedSignal signal, Func<ILslBackend, CancellationToken, Task>? alongside = null)
    {
        var name = NameOr(parsed, defaultName);
        using var stop = new StopSignal();
        using var lsl = ServiceHost.CreateBackend(SettingFlag.Read(parsed), new WarningLog());
        using var player = new StreamPlayer(lsl, name, signal);
        Terminal.Remark(
            $"Publishing '{name}' ({signal.Layout.Channels.Count} channels, {signal.Layout.Rate:0.###} Hz) "
            + $"and '{player.Markers.Name}' through {lsl.Name}. Ctrl+C stops.");
        if (parsed.GetValue(_wait))
        {
            Terminal.Remark("Waiting for a reader.");
            player.WaitForReader(stop.Token);
        }

        using var ended = new CancellationTokenSource();
        var other = alongside?.Invoke(lsl, ended.Token);
        player.Play(parsed.GetValue(_speed), stop.Token);
        ended.Cancel();
        other?.Wait();
    }
}
