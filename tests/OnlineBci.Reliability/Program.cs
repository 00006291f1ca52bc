using System.Globalization;
using OnlineBci.Reliability;
using static OnlineBci.Reliability.Command;

const string Usage = """
    The long runs of tests/OnlineBci.Reliability/README.md. Linux only; LSL_LIB names liblsl. BACKEND is managed or liblsl.
      interop BACKEND   all formats and the service, against the other back end; under namespaces.sh with a link cut
      discovery         what a liblsl reader with default settings finds; only under namespaces.sh
      kills COUNT       amplifier kills, shared among four services
      recorder COUNT    kills of a service that records
      soak BACKEND HOURS
    """;

return Execute(Usage, () =>
{
    switch (args)
    {
        case ["interop", var backend]: InteropRun.Run(Kind(backend)); break;
        case ["discovery"]: DiscoveryRun.Run(); break;
        case ["kills", var count]: KillRun.Run(Number(count)); break;
        case ["recorder", var count]: RecorderKillRun.Run(Number(count)); break;
        case ["soak", var backend, var hours]: SoakRun.Run(Kind(backend), double.Parse(hours, CultureInfo.InvariantCulture)); break;

        // The peers that the runs start.
        case ["amplifier", var backend, var name]: Amplifier.Serve(Kind(backend), name); break;
        case ["counters", var backend, var type]: Counters.Serve(Kind(backend), type); break;
        case ["lab-amplifier", var file]: LabPeers.SendEeg(file); break;
        case ["lab-stimuli", var file]: LabPeers.SendCues(file); break;
        case ["lab-app"]: LabPeers.PrintDecisions(); break;
        case ["plain-outlet", var name]: DiscoveryRun.ServePlainOutlet(name); break;
        default: return false;
    }

    return true;
});
