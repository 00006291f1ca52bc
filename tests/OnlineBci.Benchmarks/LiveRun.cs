using MathNet.Numerics.Statistics;
using OnlineBci.Core.Settings;
using OnlineBci.Reports;
using OnlineBci.Sessions;
using Amplifier = OnlineBci.Reliability.Amplifier;

namespace OnlineBci.Benchmarks;

/// <summary>
/// The real service between 74-channel amplifiers and their readers, in real time. All amplifiers end their hops at the same
/// moment, which is the worst case.
/// </summary>
/// <param name="Backend">The service's.</param>
/// <param name="Count">How many amplifiers it serves.</param>
/// <param name="Watched">Whether the page is open and the session is recorded.</param>
internal sealed record LiveRun(BackendKind Backend, int Count, bool Watched = false)
{
    // Start-up is over by then, so that it does not count as load.
    private static readonly TimeSpan Settling = TimeSpan.FromSeconds(3);

    /// <summary>The back end of the amplifiers and their readers. Dozens of liblsl outlets would cost more than the service does.</summary>
    public BackendKind Peers { get; init; } = Count > 32 ? BackendKind.Managed : BackendKind.Liblsl;

    /// <summary>Whether the service calibrates all the while.</summary>
    public bool Fitting { get; init; }

    public void Run(int seconds)
    {
        using var folder = new TempFolder();
        var fits = Fitting ? new RepeatedFits(folder) : null;
        fits?.Prepare();
        using var lsl = Network.Open(Peers);
        var workload = new Workload(DetectorKind.Fused, 74, Amplifier.Rate);
        LiveAmplifier[] amplifiers = [.. Enumerable.Range(0, Count).Select(_ => new LiveAmplifier(lsl, workload))];
        using var service = StartService(amplifiers, workload.SaveModel(folder), folder);
        var address = service.ReadLine().Split(' ').First(word => word.StartsWith("http:", StringComparison.Ordinal));
        using var browser = Watched ? OpenPage(address, folder) : null;
        Array.ForEach(amplifiers, amplifier => amplifier.Connect());
        Thread.Sleep(Settling);

        var (busy, start, windows) = (service.ProcessorTime, lsl.Now, (2 * seconds) - 1);
        Task[] readers = [.. amplifiers.Select(amplifier => DedicatedThread.Run("app", () => amplifier.Read(windows)))];
        var fitting = DedicatedThread.Run("operator", () => fits?.RunUntil(Task.WhenAll(readers), address));
        for (var chunk = 0; chunk < 2 * seconds * LiveAmplifier.ChunksPerHop; chunk++)
        {
            Thread.Sleep(TimeSpan.FromSeconds(Math.Max(start + ((chunk + 1.0) / 2 / LiveAmplifier.ChunksPerHop) - lsl.Now, 0)));
            Array.ForEach(amplifiers, amplifier => amplifier.Push(chunk, start));
        }

        Task.WaitAll([.. readers, fitting]);
        var load = (service.ProcessorTime - busy).TotalSeconds / (lsl.Now - start);
        Console.WriteLine($"{Count} amplifiers on {Backend}: {load:P1} of a core, {service.PeakMegabytes:F0} MB");
        Report(amplifiers, windows, service, workload);
        Array.ForEach(amplifiers, amplifier => amplifier.Dispose());
    }

    private static void Report(LiveAmplifier[] amplifiers, int windows, Child service, Workload workload)
    {
        double[] all = [.. amplifiers.SelectMany(amplifier => amplifier.Latencies).Select(seconds => 1000 * seconds)];
        Check.That(
            all.Length == amplifiers.Length * windows,
            $"{all.Length} of {amplifiers.Length * windows} decisions came.\n{service.RecentLog}");
        if (all.Length > 0)
        {
            Console.WriteLine(
                $"{all.Length} decisions, ms: first {all[0]:F2}, median {Statistics.Median(all):F2}, "
                + $"p99 {Statistics.Quantile(all, 0.99):F2}, longest {all.Max():F2}");

            // The fastest round counts: a core that has been idle starts slowly, which would flatter the latency.
            Compare(all, "back to back", 1000 * Enumerable.Range(0, 10).Min(_ => WindowTime.BackToBack(workload)));
            Compare(all, "after a hop's sleep", 1000 * WindowTime.AfterSleep(workload));
        }
    }

    private static void Compare(double[] latencies, string how, double window) => Console.WriteLine(
        $"A window takes {window:F2} ms {how}: the median is {Statistics.Median(latencies) / window:F1} times that, "
        + $"and p99 {Statistics.Quantile(latencies, 0.99) / window:F1} times");

    private static Child OpenPage(string address, TempFolder folder) => new(
    [
        "chromium", "--headless", "--remote-debugging-port=0", "--window-size=1920,1080", $"--user-data-dir={folder.File("browser")}",
        "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
        "--disable-component-update", "--disable-sync",
        .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : (string[])[],
        address,
    ]);

    private Child StartService(LiveAmplifier[] amplifiers, string model, TempFolder folder)
    {
        string[] settings =
        [
            .. amplifiers.SelectMany((amplifier, i) => (string[])
            [
                $"ONLINEBCI_Amplifiers__{i}__Stream={amplifier.Stream}",
                $"ONLINEBCI_Amplifiers__{i}__Output={amplifier.Output}",
                $"ONLINEBCI_Amplifiers__{i}__Model={model}",
                $"ONLINEBCI_Amplifiers__{i}__Record={(Watched ? folder.File($"{i}.xdf") : "")}",
            ]).DefaultIfEmpty($"ONLINEBCI_Model={model}"),
            $"ONLINEBCI_Data={folder.Path}",
        ];
        return new(
            ["env", .. settings, Child.OnlineBci, "run", "--backend", $"{Backend}", "--urls", "http://127.0.0.1:0", .. Network.ScopeFlags]);
    }
}
