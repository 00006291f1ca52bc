using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using OnlineBci.Core.Epochs;
using OnlineBci.Core.Numerics;
using OnlineBci.Core.Paradigms;
using OnlineBci.Core.Preprocessing;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Studies;

/// <summary>The two states at one channel and frequency.</summary>
/// <param name="Channel">The channel's index.</param>
/// <param name="Hertz">The frequency.</param>
/// <param name="Rest">The power density in rest, in dB re 1 µV²/Hz.</param>
/// <param name="Imagery">The same in imagery.</param>
/// <param name="SignedR2">The squared correlation of a trial's dB with its state; negative where imagery has less power.</param>
[Experimental(Preview.Id)]
public sealed record SpectralBin(int Channel, double Hertz, TrialMean Rest, TrialMean Imagery, double SignedR2);

/// <summary>Welch's spectrum of each trial, compared between the states. A trial counts once, however long it is.</summary>
/// <param name="Bins">Channels × frequencies.</param>
/// <param name="SegmentSeconds">The length of the Hann segments, which overlap by half.</param>
/// <param name="RestTrials">The rest trials with a segment that is free of artifacts.</param>
/// <param name="ImageryTrials">Those of imagery.</param>
/// <param name="SignificantR2">The least r² that passes Benjamini and Hochberg's test over all bins; infinite if none does.</param>
[Experimental(Preview.Id)]
public sealed record StateSpectra(SpectralBin[][] Bins, double SegmentSeconds, int RestTrials, int ImageryTrials, double SignificantR2)
{
    /// <summary>The false discovery rate behind <see cref="SignificantR2"/>.</summary>
    public const double FalseDiscoveries = 0.05;

    /// <summary>The part of a trial that counts starts this long after the cue.</summary>
    public const double FromSeconds = Epoch.ReactionSeconds;

    private const double LongestSegmentSeconds = 1;

    // Clear of the high-pass at 1 Hz and the notch at 50 Hz.
    private static readonly double[] Frequencies = [.. Enumerable.Range(2, 39).Select(hertz => (double)hertz)];

    /// <summary>The bin of the sensorimotor rhythms' range, 8–30 Hz, that tells the states apart best.</summary>
    public SpectralBin Clearest => Enumerable.Range(0, Bins.Length).Select(ClearestOf).MaxBy(bin => Math.Abs(bin.SignedR2))!;

    /// <summary>The same for one channel.</summary>
    public SpectralBin ClearestOf(int channel) => In(channel, Band.Rhythms).MaxBy(bin => Math.Abs(bin.SignedR2))!;

    /// <summary>A channel's bins within a band.</summary>
    public IEnumerable<SpectralBin> In(int channel, Band band) => Bins[channel].Where(bin => band.Holds(bin.Hertz));

    /// <summary>Null if too few trials of a state have a segment that is free of artifacts.</summary>
    internal static StateSpectra? Of(TrainingSet data)
    {
        var channels = data.Montage.Channels.Length;
        var usual = data.Epochs.GroupBy(epoch => epoch.State).Min(state => state.Select(epoch => epoch.End - epoch.Start).Median());
        var seconds = Math.Min(LongestSegmentSeconds, Math.Max(usual - FromSeconds, data.Settings.WindowSeconds));
        var states = Decibels(data, Windower.SamplesIn(seconds, data.Montage.Rate))
            .ToLookup(trial => data.Epochs[trial.Key].State, trial => trial.Value);
        double[][] rest = [.. states[MentalState.Rest]], imagery = [.. states[MentalState.Imagery]];
        if (Math.Min(rest.Length, imagery.Length) < TrialMean.LeastTrials)
        {
            return null;
        }

        SpectralBin Bin(int channel, int frequency)
        {
            var at = (frequency * channels) + channel;
            double[] resting = Array.ConvertAll(rest, trial => trial[at]), imagining = Array.ConvertAll(imagery, trial => trial[at]);
            return new(channel, Frequencies[frequency], TrialMean.Of(resting), TrialMean.Of(imagining), SignedR2(resting, imagining));
        }

        SpectralBin[][] bins =
            [.. Enumerable.Range(0, channels).Select(channel => Frequencies.Select((_, frequency) => Bin(channel, frequency)).ToArray())];
        double[] r2 = [.. bins.SelectMany(row => row).Select(bin => Math.Abs(bin.SignedR2))];
        return new(bins, seconds, rest.Length, imagery.Length, LeastSignificant(r2, rest.Length + imagery.Length));
    }

    // For each trial that has any segment, frequencies × channels.
    private static Dictionary<int, double[]> Decibels(TrainingSet data, int length)
    {
        var rate = data.Montage.Rate;
        var channels = data.Montage.Channels.Length;
        var power = new TaperedPower(Hann.Taper(length), Frequencies, rate, channels);
        IEnumerable<double> Starts(Epoch epoch) => Enumerable.InfiniteSequence(FromSeconds, length / 2 / rate)
            .TakeWhile(start => epoch.Holds(epoch.Start + start, epoch.Start + start + (length / rate)));

        var sums = new Dictionary<int, double[]>();
        var counts = new int[data.Epochs.Length];
        foreach (var frame in TrialFrames.Cut(data, length, Starts))
        {
            if (counts[frame.Trial]++ == 0)
            {
                sums[frame.Trial] = new double[Frequencies.Length * channels];
            }

            power.Add(frame.Samples, sums[frame.Trial]);
        }

        return sums.ToDictionary(
            trial => trial.Key, trial => Array.ConvertAll(trial.Value, sum => 10 * Math.Log10((sum / counts[trial.Key]) + Vectors.Tiny)));
    }

    // The point-biserial correlation.
    private static double SignedR2(double[] rest, double[] imagery)
    {
        var r = (imagery.Average() - rest.Average()) / rest.Concat(imagery).Spread()
            * Math.Sqrt((double)rest.Length * imagery.Length) / (rest.Length + imagery.Length);
        return Math.Clamp(r * Math.Abs(r), -1, 1);
    }

    // Without a difference, r² follows Beta(1/2, (n − 2)/2), which is the two-sided t-test.
    private static double LeastSignificant(double[] r2, int trials) => r2.OrderDescending()
        .Where((value, rank) => 1 - Beta.CDF(0.5, (trials - 2) / 2.0, value) <= FalseDiscoveries * (rank + 1) / r2.Length)
        .LastOrDefault(double.PositiveInfinity);
}
