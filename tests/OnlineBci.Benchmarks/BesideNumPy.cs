using System.Diagnostics;
using System.Globalization;
using MathNet.Numerics.Statistics;
using OnlineBci.Core.Settings;

namespace OnlineBci.Benchmarks;

/// <summary>Our times as shares of those of the NumPy statement of the method, taken in turns so that both meet the same machine.</summary>
internal static class BesideNumPy
{
    private const int Rounds = 3;

    public static void Windows(string reference)
    {
        // Child processes inherit the core.
        Child.Run(["taskset", "--all-tasks", "--pid", "--cpu-list", "0", $"{Environment.ProcessId}"]);
        Console.WriteLine("Cap             Detector  NumPy, µs  Window, µs  Ratio  decode, µs  Ratio");
        foreach (var (channels, rate, seconds) in ((int, int, int)[])[(74, 250, 7200), (256, 1000, 600)])
        {
            using var folder = new TempFolder();
            var recording = folder.File("long.xdf");
            string[] signal = ["--channels", $"{channels}", "--rate", $"{rate}", "--seconds", $"{seconds}"];
            Child.Run([Child.OnlineBci, "simulate", .. signal, "--out", recording]);
            foreach (var detector in (DetectorKind[])[DetectorKind.Graph, DetectorKind.Fused])
            {
                var workload = new Workload(detector, channels, rate);
                string[] decode =
                    [Child.OnlineBci, "decode", recording, "--model", workload.SaveModel(folder), "--out", folder.File("rows.csv")];
                var medians = InTurns(
                    () => NumPyWindow(reference, detector, channels, rate),
                    () => 1e6 * WindowTime.BackToBack(workload),
                    () => 1e6 * Seconds(() => Child.Run(decode)) / (2 * seconds));
                Console.WriteLine(
                    $"{channels,3} × {rate,4} Hz   {detector,-8}  {medians[0],9:F0}  {medians[1],10:F0}  {medians[1] / medians[0],5:F2}"
                    + $"  {medians[2],10:F0}  {medians[2] / medians[0],5:F2}");
            }
        }
    }

    public static void Calibrate(string reference, string[] files)
    {
        using var folder = new TempFolder();
        string[] flags = ["--mi", "T1,T2", "--rest", "T0", "--out", folder.File("model")];
        (string Name, string[] Arguments)[] jobs =
        [
            ("The runs", files),
            ("Ten times the trials", PhysioNetCopies.Repeated(files, times: 10, folder)),
            ("Inside an hour", PhysioNetCopies.Padded(files, seconds: 3600, folder)),
            ("At a hop of 1/16 s", [.. files, "--hop", "0.0625"]),
        ];
        var peaks = new double[jobs.Length];
        var medians = InTurns(
        [
            .. jobs.Select((job, i) => (Func<double>)(() => Seconds(
                () => peaks[i] = Math.Max(peaks[i], Child.RunForPeak([Child.OnlineBci, "calibrate", .. job.Arguments, .. flags]))))),
            () => Seconds(() => RunNumPy([reference, "calibrate", .. files, .. flags])),
        ]);
        Console.WriteLine($"NumPy takes {medians[^1]:F2} s, and we {medians[0] / medians[^1]:F2} of that.");
        foreach (var (i, job) in jobs.Index())
        {
            Console.WriteLine(
                $"{job.Name,-21} {medians[i],6:F2} s ({medians[i] / medians[0]:F2})  {peaks[i],4:F0} MB ({peaks[i] / peaks[0]:F2})");
        }
    }

    private static double[] InTurns(params Func<double>[] measurements)
    {
        double[][] rounds = [.. Enumerable.Range(0, Rounds).Select(_ => Array.ConvertAll(measurements, measure => measure()))];
        return [.. measurements.Select((_, i) => Statistics.Median(rounds.Select(round => round[i])))];
    }

    private static double NumPyWindow(string reference, DetectorKind detector, int channels, int rate) => double.Parse(
        RunNumPy([reference, "bench", $"{channels}", $"{rate}"]).Split('\n')
            .Single(line => line.StartsWith($"{detector}", StringComparison.OrdinalIgnoreCase)).Split('\t', ' ')[1],
        CultureInfo.InvariantCulture);

    // With these set, OpenBLAS would not choose its best kernels.
    private static string RunNumPy(string[] command) => Child.Run(["env", "-u", "OPENBLAS_CORETYPE", "-u", "OPENBLAS_L2_SIZE", .. command]);

    private static double Seconds(Action work)
    {
        var start = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }
}
