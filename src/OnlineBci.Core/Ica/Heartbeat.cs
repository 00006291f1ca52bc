using MathNet.Numerics.Statistics;

namespace OnlineBci.Core.Ica;

/// <summary>Knows a heartbeat by its regular spikes.</summary>
internal static class Heartbeat
{
    // 150 and 40 beats a minute.
    private const double ShortestSeconds = 0.4;
    private const double LongestSeconds = 1.5;

    // Breathing moves the intervals of a few seconds by less than this factor.
    private const double MaxSpread = 1.3;

    // Samples above the threshold that are closer than this belong to one spike.
    private const double SpikeSeconds = 0.1;

    // The share of the segments that must show a pulse.
    private const double LeastRegularShare = 0.7;

    // Above this share of a typical peak lie the R waves, and not the T waves.
    private const double SpikeShare = 0.6;

    /// <summary>Whether most segments of a signal hold evenly spaced spikes at the rate of a pulse, and no others.</summary>
    public static bool IsIn(double[][] segments, double rate)
    {
        // A component's sign is arbitrary; the spikes point the way that it is skewed.
        var sign = Math.CopySign(1, segments.Sum(segment => segment.Sum(value => value * value * value)));
        var threshold = SpikeShare * Statistics.Median(segments.Select(segment => segment.Max(value => sign * value)));
        return segments.Count(segment => IsPulse(Intervals(segment, sign, threshold, rate))) >= LeastRegularShare * segments.Length;
    }

    private static bool IsPulse(double[] intervals) =>
        intervals.Length >= 2
        && intervals.Min() >= ShortestSeconds
        && intervals.Max() <= Math.Min(LongestSeconds, MaxSpread * intervals.Min());

    private static double[] Intervals(double[] segment, double sign, double threshold, double rate)
    {
        var spikes = new List<double>();
        for (var t = 0; t < segment.Length; t++)
        {
            if (sign * segment[t] > threshold && (spikes.Count == 0 || (t / rate) - spikes[^1] > SpikeSeconds))
            {
                spikes.Add(t / rate);
            }
        }

        return [.. spikes.Zip(spikes.Skip(1), (earlier, later) => later - earlier)];
    }
}
