using MathNet.Numerics.Statistics;
using OnlineBci.Core.Epochs;
using OnlineBci.Core.Numerics;
using OnlineBci.Core.Preprocessing;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Features;

/// <summary>
/// How loud a band may be over the whole cap for a window to count as imagery. A linear rule takes anything far out on its side for
/// strong evidence, also what it has never seen, such as the α of closed eyes.
/// </summary>
/// <param name="Band">The band.</param>
/// <param name="Usual">The median <see cref="Level"/> in imagery.</param>
/// <param name="Margin">How far the level, smoothed over the last seconds, may lie above that.</param>
internal sealed record PowerLimit(Band Band, double Usual, double Margin)
{
    // A steady signal must still be allowed to double its power.
    private const double LeastMargin = 0.7;

    // Imagery has bursts of α too, but they are short.
    private const double MemorySeconds = 2.2;
    private const double SeenQuantile = 0.995;

    // The median distance from the median of a normal distribution, in standard deviations.
    private const double MedianDeviation = 0.6745;

    /// <summary>The bands that are watched, with the margin in standard deviations. Muscle tone changes β from run to run.</summary>
    public static IReadOnlyList<(Band Band, double Spreads)> Watched { get; } = [(Band.Alpha, 4), (new(20, 30), 8)];

    /// <summary>The share of the smoothed level that survives a hop.</summary>
    public static double Retention(double hopSeconds) => Math.Exp(-hopSeconds / MemorySeconds);

    /// <summary>The mean over channels of the logarithm of their power.</summary>
    /// <param name="window">Samples × channels.</param>
    /// <param name="amplitudes">Room for a value a channel.</param>
    public static double Level(Matrix window, Span<double> amplitudes)
    {
        WindowScreen.Measure(window, amplitudes);
        var sum = 0.0;
        foreach (var amplitude in amplitudes)
        {
            sum += 2 * Math.Log(amplitude + Vectors.Tiny);
        }

        return sum / amplitudes.Length;
    }

    /// <summary>The limit, and whether each window of the calibration is over it.</summary>
    public static (PowerLimit Limit, bool[] IsOver) Fit(BandWindows windows, double spreads)
    {
        var data = windows.Data;
        var levels = new double[data.Windows.Length];
        windows.ForEach(i => data.Windows[i].IsUsable, () => (i, window) => levels[i] = Level(window, new double[window.Columns]));
        var imagery = data.Split(data.Labelled, i => i).Imagining;
        var usual = imagery.Select(i => levels[i]).Median();
        var retention = Retention(data.HopSeconds);
        var excess = data.Accumulate(
            [.. levels.Select((level, i) => data.Windows[i].IsUsable ? (1 - retention) * (level - usual) : 0)], retention);
        var spread = imagery.Select(i => Math.Abs(excess[i])).Median() / MedianDeviation;
        var margin = Math.Max(Math.Max(LeastMargin, spreads * spread), imagery.Select(i => excess[i]).Quantile(SeenQuantile));
        return (new(windows.Band, usual, margin), [.. excess.Select(one => one > margin)]);
    }
}
