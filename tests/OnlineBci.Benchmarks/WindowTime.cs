using System.Diagnostics;
using MathNet.Numerics.Statistics;

namespace OnlineBci.Benchmarks;

/// <summary>The median time of a window in seconds, with no LSL and no other thread.</summary>
internal static class WindowTime
{
    private static readonly TimeSpan Hop = TimeSpan.FromSeconds(0.5);

    /// <summary>One after another, so that all is in the processor's caches.</summary>
    public static double BackToBack(Workload workload) => Median(workload, windows: 300, TimeSpan.Zero);

    /// <summary>With a hop's sleep before each, as in the service.</summary>
    public static double AfterSleep(Workload workload) => Median(workload, windows: 11, Hop);

    private static double Median(Workload workload, int windows, TimeSpan pause) =>
        Statistics.Median(Enumerable.Range(0, windows).Select(_ =>
        {
            // Even a sleep of no time gives the core away.
            if (pause > TimeSpan.Zero)
            {
                Thread.Sleep(pause);
            }

            var start = Stopwatch.GetTimestamp();
            workload.DecodeHop();
            return Stopwatch.GetElapsedTime(start).TotalSeconds;
        }));
}
