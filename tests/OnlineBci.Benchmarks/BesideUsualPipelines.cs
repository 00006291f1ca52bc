using System.Globalization;
using MathNet.Numerics.Statistics;
using OnlineBci.Core.Settings;

namespace OnlineBci.Benchmarks;

/// <summary>A window beside MNE's and pyRiemann's usual pipelines, which usual_pipelines.py describes, on one core.</summary>
internal static class BesideUsualPipelines
{
    private const int Rounds = 3;

    /// <param name="python">An interpreter that has both packages.</param>
    /// <param name="channels">Of the signal.</param>
    /// <param name="rate">Its samples a second.</param>
    public static void Run(string python, int channels, int rate)
    {
        // Child processes inherit the core.
        Child.Run(["taskset", "--all-tasks", "--pid", "--cpu-list", "0", $"{Environment.ProcessId}"]);
        Workload[] workloads = [new(DetectorKind.Graph, channels, rate), new(DetectorKind.Fused, channels, rate)];
        var times = Enumerable.Range(0, Rounds)
            .SelectMany(_ => Theirs(python, channels, rate).Concat(workloads.Select(Ours)))
            .GroupBy(time => time.Name, time => time.Microseconds)
            .ToDictionary(rounds => rounds.Key, rounds => Statistics.Median(rounds));

        Console.WriteLine($"{channels} × {rate} Hz\nPipeline    Window, µs  Over MNE's  Over pyRiemann's");
        foreach (var (name, time) in times)
        {
            Console.WriteLine($"{name,-10}  {time,10:F0}  {time / times["mne"],10:F2}  {time / times["pyriemann"],16:F2}");
        }
    }

    private static (string Name, double Microseconds) Ours(Workload workload) =>
        ($"{workload.Model.Settings.Detector}", 1e6 * WindowTime.BackToBack(workload));

    private static IEnumerable<(string Name, double Microseconds)> Theirs(string python, int channels, int rate)
    {
        // With these set, OpenBLAS would not choose its best kernels.
        var script = Path.Combine(AppContext.BaseDirectory, "usual_pipelines.py");
        return Child.Run(["env", "-u", "OPENBLAS_CORETYPE", "-u", "OPENBLAS_L2_SIZE", python, script, $"{channels}", $"{rate}"])
            .Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => line.Split(' '))
            .Select(words => (words[0], double.Parse(words[1], CultureInfo.InvariantCulture)));
    }
}
