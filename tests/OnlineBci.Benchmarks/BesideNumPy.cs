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
                    () => 1e6 * Statistics.Median(Enumerable.Range(0, 300).Select(_ => Seconds(() => workload.DecodeHop()))),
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
        string[] many = [.. Enumerable.Range(0, 10 * files.Length)
            .Select(i => Copy(files[i % files.Length], i / files.Length, folder.File($"{i}.edf")))];
        var peak = 0.0;
        var medians = InTurns(
            () => Seconds(() => RunNumPy([reference, "calibrate", .. files, .. flags])),
            () => Seconds(() => Child.Run([Child.OnlineBci, "calibrate", .. files, .. flags])),
            () => Seconds(() => peak = Math.Max(peak, Child.RunForPeak([Child.OnlineBci, "calibrate", .. many, .. flags]))));
        Console.WriteLine($"NumPy {medians[0]:F2} s, ours {medians[1]:F2} s: {medians[1] / medians[0]:F2}");
        Console.WriteLine($"Ten times the trials: {medians[2]:F1} s, {medians[2] / medians[1]:F1} times as long, {peak:F0} MB");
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

    // Samples that are given twice count once, so each copy of an EDF file moves its labels on to other channels.
    private static string Copy(string from, int shift, string to)
    {
        const int Header = 256, Label = 16, Channels = 64;
        var bytes = File.ReadAllBytes(from);
        var labels = bytes[Header..(Header + (Channels * Label))];
        byte[] moved = [.. labels[(5 * shift * Label)..], .. labels[..(5 * shift * Label)]];
        moved.CopyTo(bytes, Header);
        File.WriteAllBytes(to, bytes);
        return to;
    }
}
