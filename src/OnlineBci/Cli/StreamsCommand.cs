using System.CommandLine;
using System.Text.Json.Nodes;
using OnlineBci.Hosting;
using OnlineBci.Lsl;
using OnlineBci.Sessions;

namespace OnlineBci.Cli;

/// <summary><c>streams</c>: what is on the network.</summary>
internal static class StreamsCommand
{
    public static Command Create()
    {
        var json = Flags.Json();
        var seconds = Flags.Number("--seconds", "How long to listen.", 1.5, 0.1, 600);
        var command =
            new Command("streams", "Lists the LSL streams that are visible.") { json, seconds, SettingFlag.Backend, SettingFlag.Scope };
        command.SetAction(parsed =>
        {
            using var lsl = ServiceHost.CreateBackend(SettingFlag.Read(parsed), new WarningLog());
            StreamInfo[] streams = [.. lsl.Resolve("", 0, TimeSpan.FromSeconds(parsed.GetValue(seconds)))
                .OrderBy(stream => stream.Name, StringComparer.Ordinal)];
            if (parsed.GetValue(json))
            {
                Console.WriteLine(new JsonArray([.. streams.Select(Describe)]));
            }
            else if (streams.Length == 0)
            {
                Terminal.Remark($"No stream is visible. {LslStreams.NetworkHint}");
            }
            else
            {
                Terminal.Table(
                    ["Name", "Type", "Channels", "Rate", "Format", "Source id", "Host"],
                    streams.Select(s => new[]
                    {
                        s.Name, s.Type, $"{s.ChannelCount}", s.Rate > 0 ? $"{s.Rate:0.###} Hz" : "irregular",
                        FormatOf(s), s.SourceId, s.Hostname,
                    }));
            }
        });
        return command;
    }

    private static string FormatOf(StreamInfo stream) => stream.Format.ToString().ToLowerInvariant();

    private static JsonObject Describe(StreamInfo stream) => new()
    {
        ["name"] = stream.Name,
        ["type"] = stream.Type,
        ["channels"] = stream.ChannelCount,
        ["rate"] = stream.Rate,
        ["format"] = FormatOf(stream),
        ["source_id"] = stream.SourceId,
        ["host"] = stream.Hostname,
        ["uid"] = stream.Uid,
    };
}
