using System.Net.NetworkInformation;
using OnlineBci.Lsl;
using OnlineBci.Sessions;

namespace OnlineBci.Diagnosis;

/// <summary>An address of this computer, and whether LSL looks for streams from it.</summary>
internal sealed record LocalAddress(string Interface, string Address, bool IsUsed);

/// <summary>The state of LSL as this computer sees it. Each trouble comes with its cure.</summary>
internal sealed record Checkup(
    string Backend, LslSetup Setup, IReadOnlyList<LocalAddress> Addresses, IReadOnlyList<StreamReading> Streams,
        IReadOnlyList<string> Troubles)
{
    /// <summary>Each takes a thread and a connection.</summary>
    private const int MostStreams = 64;

    private static readonly TimeSpan SearchTime = TimeSpan.FromSeconds(1.5);

    public static Checkup Run(BackendKind kind, LslScope? scope, double seconds)
    {
        var setup = LslSetup.Read(scope);
        List<string> troubles = [.. setup.Warnings];
        if (setup.Refusal is not null)
        {
            troubles.Add("The other commands refuse these settings, which could reach further than was meant, so only this computer "
                + "was searched. Mend them, or give --scope.");
            scope = LslScope.Machine;
            setup = LslSetup.Read(scope);
        }

        using var lsl = Open(kind, scope, troubles);
        var addresses = AddressesOf(setup, troubles);
        var streams = Search(lsl, troubles);
        var probes = streams.Take(MostStreams)
            .Select(stream => Task.Factory.StartNew(
                () => StreamProbe.Listen(lsl, stream, seconds), default, TaskCreationOptions.LongRunning, TaskScheduler.Default))
            .ToList().ConvertAll(probe => probe.GetAwaiter().GetResult());
        troubles.AddRange(probes.SelectMany(probe => probe.Troubles));
        return new(lsl.Name, setup, addresses, probes.ConvertAll(probe => probe.Reading), troubles);
    }

    private static ILslBackend Open(BackendKind kind, LslScope? scope, List<string> troubles)
    {
        try
        {
            return LslBackend.Create(kind, scope);
        }
        catch (LslException e) when (kind == BackendKind.Liblsl)
        {
            troubles.Add(e.Message);
            return LslBackend.Create(BackendKind.Managed, scope);
        }
    }

    private static LocalAddress[] AddressesOf(LslSetup setup, List<string> troubles)
    {
        try
        {
            LocalAddress[] addresses =
            [
                .. from adapter in NetworkInterface.GetAllNetworkInterfaces()
                   where adapter.OperationalStatus != OperationalStatus.Down
                   from unicast in adapter.GetIPProperties().UnicastAddresses
                   select new LocalAddress(adapter.Name, unicast.Address.ToString(), setup.Uses(unicast.Address)),
            ];
            if (!addresses.Any(address => address.IsUsed))
            {
                troubles.Add("LSL can use no address of this computer. Check the cable, and Interfaces and IPv6 in lsl_api.cfg.");
            }

            return addresses;
        }
        catch (NetworkInformationException)
        {
            // Some sandboxes do not list adapters, and LSL may still work.
            return [];
        }
    }

    private static StreamInfo[] Search(ILslBackend lsl, List<string> troubles)
    {
        StreamInfo[] streams;
        try
        {
            streams = [.. lsl.Resolve("", 0, SearchTime).OrderBy(stream => stream.Name, StringComparer.Ordinal)];
        }
        catch (LslException e)
        {
            troubles.Add(e.Message);
            return [];
        }

        if (streams.Length == 0)
        {
            troubles.Add($"No stream is visible. {LslStreams.NetworkHint} All programs need the same SessionID.");
        }

        if (streams.Length > MostStreams)
        {
            troubles.Add(
                $"Only the first {MostStreams} of {streams.Length} streams were read. Narrow --scope, or set a SessionID for the lab.");
        }

        troubles.AddRange(streams.GroupBy(stream => (stream.Name, stream.SourceId)).Where(twins => twins.Count() > 1).Select(twins =>
            $"{twins.Count()} streams share the name '{twins.Key.Name}' and a source id. Close the program that is left over, or rename "
                + "one."));
        return streams;
    }
}
