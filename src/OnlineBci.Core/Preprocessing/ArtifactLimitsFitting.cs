using MathNet.Numerics.Statistics;
using OnlineBci.Core.Numerics;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Preprocessing;

/// <summary>Measures the <see cref="ArtifactLimits"/> of calibration runs, whatever unit each is in.</summary>
internal sealed class ArtifactLimitsFitting(string[] channels, string[] sourceChannels, double rate, double windowSeconds)
{
    // Scalp EEG in 8–30 Hz is within a factor of ten of this, in µV.
    private const double UsualAmplitude = 8;

    // A limit is twice what few windows exceed, kept within these multiples of the typical amplitude.
    private const double LoudQuantile = 0.98;
    private const double MinLimit = 8;
    private const double MaxLimit = 30;

    // Only windows with no channel louder than this multiple of its typical amplitude enter the covariance.
    private const double CalmRatio = 3;

    public ArtifactLimits Fit(IReadOnlyList<EegRun> runs)
    {
        var amplitudes = Cores.Map(runs, run => Windows(run).Select(window => window.Amplitudes).ToArray());
        var scales = Scales(amplitudes);
        double[] typical = new double[channels.Length], limits = new double[channels.Length];
        for (var channel = 0; channel < channels.Length; channel++)
        {
            double[] all = [.. amplitudes.SelectMany((run, i) => run.Select(window => window[channel] * scales[i]))
                .Where(value => value > 0).DefaultIfEmpty(UsualAmplitude)];
            typical[channel] = Statistics.Median(all);
            limits[channel] = Math.Clamp(
                2 * all.QuantileCustom(LoudQuantile, QuantileDefinition.R7), MinLimit * typical[channel], MaxLimit * typical[channel]);
        }

        var covariance = new Matrix(channels.Length, channels.Length);
        foreach (var part in Cores.Map([.. runs.Zip(scales)], run => Scatter(run.First, run.Second, typical)))
        {
            covariance.Add(part);
        }

        for (var channel = 0; channel < channels.Length; channel++)
        {
            covariance[channel, channel] += (ArtifactLimits.Ridge * covariance[channel, channel]) + 1e-9;
        }

        return new(typical, limits, Triangle.Pack(Matrix.From(covariance.ToMathNet().Inverse())));
    }

    // The first run is brought to microvolts and the others to the first, so that runs in one unit always get one scale.
    private static double[] Scales(double[][][] runs)
    {
        double[] levels =
            [.. runs.Select(run => Statistics.Median(run.SelectMany(window => window).Where(value => value > 0).DefaultIfEmpty()))];
        var first = levels.FirstOrDefault(level => level > 0);
        return [.. levels.Select(level => UnitGuess.ScaleFor(first / UsualAmplitude) * UnitGuess.ScaleFor(level / first))];
    }

    private Matrix Scatter(EegRun run, double scale, double[] typical)
    {
        Matrix sum = new(channels.Length, channels.Length), one = sum.Clone();
        foreach (var (rhythms, amplitudes) in Windows(run))
        {
            if (amplitudes.Zip(typical).All(channel => channel.First * scale < CalmRatio * channel.Second))
            {
                Products.Symmetric(rhythms, rhythms, one);
                sum.Add(one, 1 / Math.Max(one.Trace(), 1e-100));
            }
        }

        return sum;
    }

    // Windows that do not overlap. A channel that is flat, railed or NaN has the amplitude NaN.
    private IEnumerable<(Matrix Rhythms, double[] Amplitudes)> Windows(EegRun run)
    {
        var picks = InputException.About(run.Name, () => ChannelMatch.Find(channels, sourceChannels, run.Layout));
        var windower = new Windower(run.Layout, picks, rate, windowSeconds, windowSeconds);
        foreach (var _ in run.Hops(windower).Where(_ => windower.IsFull))
        {
            var rhythms = windower.Rhythms();
            var amplitudes = new double[channels.Length];
            WindowScreen.Measure(rhythms, amplitudes);
            yield return (rhythms, [.. amplitudes.Select((value, i) => windower.Check.IsBad(i) ? double.NaN : value)]);
        }
    }
}
