using OnlineBci.Core.Epochs;
using OnlineBci.Core.Numerics;
using OnlineBci.Core.Paradigms;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Training;

/// <summary>
/// Finds trials whose samples were given before: a run beside the session that it was cut from, an export in another format, or a
/// looped replay. Held out, such a trial would be tested by a fit that knows it.
/// </summary>
/// <remarks>
/// Each moment gets a fingerprint from the signs of the filtered signal, which survive another unit, precision or rate. Two windows
/// that share one are then compared sample by sample.
/// </remarks>
internal static class RepeatedTrials
{
    // 32 signs, far enough apart in time to be nearly independent.
    private const int Pairs = 4;
    private const int Taps = 8;
    private const double TapsOfWindow = 0.3;

    // Both channels of each pair, and as many others, spread over the cap. No more is kept of a window.
    private const int Kept = 4 * Pairs;

    // Unrelated EEG stays far below this, and a copy that was resampled by a fraction of a sample above it.
    private const double LeastCorrelation = 0.85;

    // A repeat shows in several trials at one shift in time, to within this.
    private const double ShiftSeconds = 0.1;

    /// <summary>The set without those trials, and with a remark on each pair of runs that share some.</summary>
    public static TrainingSet Remove(TrainingSet data, IReadOnlyList<EegRun> runs)
    {
        var epochs = data.Epochs;
        var firstRunOf = new Dictionary<int, int>();
        var repeats = Matches(data)
            .GroupBy(match => (Earlier: match.Earlier.Run, Later: match.Later.Run, Math.Round(match.Shift / ShiftSeconds)));
        foreach (var repeat in repeats.Where(same => same.DistinctBy(match => match.Later.Epoch).Count() > 1))
        {
            // A resampled copy hides some trials from the fingerprints. Their cues repeat at the same shift.
            var shift = repeat.Average(match => match.Shift);
            bool HasTwin(Epoch later) => later.Run == repeat.Key.Later && epochs.Any(earlier =>
                earlier.Run == repeat.Key.Earlier && earlier.State == later.State
                    && Math.Abs(later.Start - shift - earlier.Start) < ShiftSeconds);
            foreach (var epoch in repeat.Select(match => match.Later.Epoch)
                .Union(Enumerable.Range(0, epochs.Length).Where(i => HasTwin(epochs[i]))))
            {
                firstRunOf.TryAdd(epoch, repeat.Key.Earlier);
            }
        }

        var remarks = firstRunOf.CountBy(pair => (First: pair.Value, Second: epochs[pair.Key].Run)).Select(pair =>
            $"{pair.Value} trials of {runs[pair.Key.Second].Name} repeat samples of {runs[pair.Key.First].Name}, and count once.");
        return data.LabelledBy([.. epochs.Where((_, i) => !firstRunOf.ContainsKey(i))]) with { Remarks = [.. remarks] };
    }

    private static IEnumerable<(TrainingWindow Earlier, TrainingWindow Later, double Shift)> Matches(TrainingSet data)
    {
        var windows = data.Windows;
        var replay = new HopReplay(data, [Band.Rhythms]);
        var spacing = Math.Max(1, (int)(TapsOfWindow * replay.Samples / Taps));
        var seen = new Dictionary<uint, (int Window, int Row)>(data.Labelled.Count() * (int)(data.HopSeconds * data.Montage.Rate));
        var excerpts = new float[windows.Length][];
        foreach (var i in replay.LabelledHops())
        {
            excerpts[i] = Excerpt(replay.Window(Band.Rhythms));
            var found = false;
            for (var row = 0; !found && row + (Taps * spacing) < replay.Samples; row++)
            {
                var key = Fingerprint(excerpts[i], row, spacing);
                seen.TryAdd(key, (i, row));
                var (earlier, earlierRow) = seen[key];
                if (windows[earlier].Epoch == windows[i].Epoch)
                {
                    continue;
                }

                var shift = windows[i].End - windows[earlier].End + ((row - earlierRow) / data.Montage.Rate);
                found = Correlation(excerpts[earlier], excerpts[i], row - earlierRow) > LeastCorrelation;
                if (found)
                {
                    yield return (windows[earlier], windows[i], shift);
                }
            }
        }
    }

    // Samples × kept channels, which come as neighbours.
    private static float[] Excerpt(Matrix window)
    {
        var excerpt = Singles.New(window.Rows * Kept);
        for (var kept = 0; kept < Kept; kept++)
        {
            var channel = ((kept / 2 * 2 * window.Columns / Kept) + (kept % 2)) % window.Columns;
            for (var t = 0; t < window.Rows; t++)
            {
                excerpt[(t * Kept) + kept] = (float)window[t, channel];
            }
        }

        return excerpt;
    }

    // Differences of channels, so that what all of them share, such as the reference, does not decide every sign.
    private static uint Fingerprint(float[] excerpt, int row, int spacing)
    {
        var key = 0u;
        for (var bit = 0; bit < Taps * Pairs; bit++)
        {
            var at = ((row + (bit / Pairs * spacing)) * Kept) + (bit % Pairs * Kept / Pairs);
            key = (key << 1) | (excerpt[at] > excerpt[at + 1] ? 1u : 0);
        }

        return key;
    }

    // The mean over channels, where row t of the first excerpt meets row t + lag of the second.
    private static double Correlation(float[] first, float[] second, int lag)
    {
        double[] product = new double[Kept], firstPower = new double[Kept], secondPower = new double[Kept];
        var shift = lag * Kept;
        for (var at = Math.Max(0, -shift); at < Math.Min(first.Length, first.Length - shift); at++)
        {
            double a = first[at], b = second[at + shift];
            product[at % Kept] += a * b;
            firstPower[at % Kept] += a * a;
            secondPower[at % Kept] += b * b;
        }

        return product.Select((sum, channel) => sum / Math.Sqrt(firstPower[channel] * secondPower[channel])).Average();
    }
}
