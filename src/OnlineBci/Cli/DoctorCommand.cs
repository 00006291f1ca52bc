using System.CommandLine;
using System.Text.Json.Nodes;
using OnlineBci.Diagnosis;

namespace OnlineBci.Cli;

/// <summary><c>doctor</c>: why streams are not seen, or do not line up. It exits with 1 if it finds a trouble.</summary>
internal static class DoctorCommand
{
    public static Command Create()
    {
        var json = Flags.Json();
        var seconds = Flags.Number("--seconds", "How long to read the streams.", 3, 0.1, 600);
        var command = new Command("doctor", "Checks LSL's settings and each visible stream, and says how to cure what is wrong.")
        {
            json, seconds, SettingFlag.Backend, SettingFlag.Scope,
        };
        command.SetAction(parsed =>
        {
            var settings = SettingFlag.Read(parsed);
            var checkup = Checkup.Run(settings.Backend, settings.Scope, parsed.GetValue(seconds));
            if (parsed.GetValue(json))
            {
                Console.WriteLine(Describe(checkup));
            }
            else
            {
                Print(checkup);
            }

            return checkup.Troubles.Count == 0 ? 0 : 1;
        });
        return command;
    }

    private static void Print(Checkup checkup)
    {
        var setup = checkup.Setup;
        var range = setup.Ports is [var first, ..] ? $"TCP and UDP {first}-{setup.Ports[^1]}" : "random ports";
        var file = setup.File is null ? "LSL's defaults; there is no lsl_api.cfg that liblsl takes" : $"{setup.File}, which liblsl takes";
        Terminal.Say($"Back end:    {checkup.Backend}");
        Terminal.Say($"Settings:    {file}");
        Terminal.Say($"Scope:       {setup.Scope}");
        Terminal.Say($"Session:     {setup.SessionId}");
        Terminal.Say($"Known peers: {string.Join(", ", setup.KnownPeers.DefaultIfEmpty("none"))}");
        Terminal.Say($"Ports:       UDP {setup.DiscoveryPort} for queries, {range} for streams");
        Terminal.Table(
            ["Interface", "Address", "Searched"], checkup.Addresses.Select(a => new[] { a.Interface, a.Address, a.IsUsed ? "yes" : "no" }));
        if (checkup.Streams.Count > 0)
        {
            Terminal.Table(["Stream", "Host", "Data", "Declared", "By stamps", "Arriving", "Jitter", "Clock offset", "Delay"],
                checkup.Streams.Select(Row));
        }

        foreach (var line in checkup.Troubles.Select(trouble => $"Trouble: {trouble}").DefaultIfEmpty("No trouble was found."))
        {
            Terminal.Say(line);
        }
    }

    private static string[] Row(StreamReading reading) =>
    [
        reading.Stream.Name,
        reading.Stream.Hostname,
        reading.Failure is not null ? "failed" : reading.Samples > 0 ? "flows" : "silent",
        reading.Stream.Rate > 0 ? Hertz(reading.Stream.Rate) : "irregular",
        Hertz(reading.StampRate),
        Hertz(reading.ArrivalRate),
        Milliseconds(reading.Jitter),
        reading.ClockOffset is { } offset ? $"{offset:0.0000} s" : "-",
        Milliseconds(reading.Delay),
    ];

    private static string Hertz(double? rate) => rate is null ? "-" : $"{rate:0.#} Hz";

    private static string Milliseconds(double? seconds) => seconds is null ? "-" : $"{1000 * seconds:0.00} ms";

    private static JsonArray Texts(IEnumerable<string> texts) => [.. texts.Select(text => JsonValue.Create(text))];

    private static JsonObject Describe(Checkup checkup) => new()
    {
        ["backend"] = checkup.Backend,
        ["config_file"] = checkup.Setup.File,
        ["scope"] = checkup.Setup.Scope,
        ["session_id"] = checkup.Setup.SessionId,
        ["known_peers"] = Texts(checkup.Setup.KnownPeers),
        ["discovery_port"] = checkup.Setup.DiscoveryPort,
        ["base_port"] = checkup.Setup.Ports is [var first, ..] ? first : null,
        ["port_range"] = checkup.Setup.Ports.Count,
        ["interfaces"] = new JsonArray(
            [.. checkup.Addresses.Select(
                a => new JsonObject { ["name"] = a.Interface, ["address"] = a.Address, ["searched"] = a.IsUsed })]),
        ["streams"] = new JsonArray([.. checkup.Streams.Select(Describe)]),
        ["troubles"] = Texts(checkup.Troubles),
    };

    private static JsonObject Describe(StreamReading reading) => new()
    {
        ["name"] = reading.Stream.Name,
        ["type"] = reading.Stream.Type,
        ["host"] = reading.Stream.Hostname,
        ["uid"] = reading.Stream.Uid,
        ["flows"] = reading.Samples > 0 && reading.Failure is null,
        ["samples"] = reading.Samples,
        ["rate"] = reading.Stream.Rate,
        ["stamp_rate"] = reading.StampRate,
        ["arrival_rate"] = reading.ArrivalRate,
        ["jitter"] = reading.Jitter,
        ["clock_offset"] = reading.ClockOffset,
        ["delay"] = reading.Delay,
    };
}
