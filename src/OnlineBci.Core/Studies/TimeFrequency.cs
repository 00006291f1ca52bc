using MathNet.Numerics.Statistics;
using OnlineBci.Core.Epochs;
using OnlineBci.Core.Numerics;
using OnlineBci.Core.Paradigms;
using OnlineBci.Core.Preprocessing;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Studies;

/// <summary>ERD/ERS of one band in the imagery trials, in percent, at each time.</summary>
[Experimental(Preview.Id)]
public sealed record BandCourse(Band Band, TrialMean[] Change);

/// <summary>ERD/ERS at one channel, in percent. NaN stands where too few trials are free of artifacts.</summary>
/// <param name="Channel">The channel's index.</param>
/// <param name="Imagery">Frequencies × times, over the imagery trials.</param>
/// <param name="Rest">The same over the rest trials.</param>
/// <param name="Courses">That of µ, and that of β.</param>
[Experimental(Preview.Id)]
public sealed record ErdMap(int Channel, double[][] Imagery, double[][] Rest, BandCourse[] Courses);

/// <summary>
/// ERD/ERS by Morlet wavelets: 100 (P − R) / R, where P is the mean power over a state's trials. R is that of the rest trials, from
/// <see cref="StateSpectra.FromSeconds"/> on. The time before a cue cannot serve, as in many paradigms it is the previous trial.
/// </summary>
/// <param name="Times">In seconds after the cue.</param>
/// <param name="Frequencies">In Hz.</param>
/// <param name="Maps">One a channel.</param>
[Experimental(Preview.Id)]
public sealed record TimeFrequency(double[] Times, double[] Frequencies, ErdMap[] Maps)
{
    /// <summary>A wavelet's cycles over its frequency. All wavelets so have one width: σ is 0.12 s, and 1.3 Hz.</summary>
    public const double CyclesPerHertz = 0.75;

    // Over four σ.
    private const double HalfWaveletSeconds = 0.5;
    private const int StepsPerSecond = 10;
    private const int SecondsBeforeCue = 1;
    private const double LongestSeconds = 10;

    internal static TimeFrequency Of(TrainingSet data, int[] channels)
    {
        var usual = data.Epochs.Where(epoch => epoch.State == MentalState.Imagery).Select(epoch => epoch.End - epoch.Start).Median();
        var lastStep = (int)((Math.Min(usual, LongestSeconds) + Epoch.Slack) * StepsPerSecond);
        double[] times = [.. Enumerable.Sequence(-SecondsBeforeCue * StepsPerSecond, lastStep, 1).Select(i => (double)i / StepsPerSecond)];
        double[] frequencies = [.. Enumerable.Sequence(4.0, 40, 1)];
        var powers = Powers(data, channels, times, frequencies);
        return new(times, frequencies, [.. channels.Select(Map)]);

        ErdMap Map(int channel, int column)
        {
            double Power(double[] frame, int frequency) => frame[(frequency * channels.Length) + column];
            double[][] Means(MentalState state) => [.. frequencies.Select((_, frequency) => Array.ConvertAll(powers[(int)state], frames =>
                frames.Count < TrialMean.LeastTrials ? double.NaN : frames.Average(frame => Power(frame, frequency))))];

            var rest = Means(MentalState.Rest);
            var reference = Array.ConvertAll(
                rest, row => row.Where((power, t) => times[t] >= StateSpectra.FromSeconds && !double.IsNaN(power)).Mean() + Vectors.Tiny);
            double Change(double power, int frequency) => 100 * ((power / reference[frequency]) - 1);
            double[][] Changes(double[][] means) => [.. means.Select((row, frequency) => Array.ConvertAll(row, p => Change(p, frequency)))];
            BandCourse Course(Band band)
            {
                int[] inside = [.. Enumerable.Range(0, frequencies.Length).Where(i => band.Holds(frequencies[i]))];
                return new(band, Array.ConvertAll(powers[(int)MentalState.Imagery], frames =>
                    TrialMean.Of(frames.Select(frame => inside.Average(frequency => Change(Power(frame, frequency), frequency))))));
            }

            return new(channel, Changes(Means(MentalState.Imagery)), Changes(rest), [Course(Band.Alpha), Course(Band.Beta)]);
        }
    }

    // For each state and time, the trials' tables of frequencies × channels.
    private static List<double[]>[][] Powers(TrainingSet data, int[] channels, double[] times, double[] frequencies)
    {
        var rate = data.Montage.Rate;
        var half = Windower.SamplesIn(HalfWaveletSeconds, rate);
        var sigma = CyclesPerHertz / Math.Tau * rate;
        double[] gaussian = [.. Enumerable.Sequence(-half, half, 1).Select(t => Math.Exp(-t * t / (2 * sigma * sigma)))];
        var wavelets = new TaperedPower(gaussian, frequencies, rate, channels.Length);
        var picked = new Matrix(gaussian.Length, channels.Length);
        var powers = Array.ConvertAll(Enum.GetValues<MentalState>(), _ => Array.ConvertAll(times, _ => new List<double[]>()));
        IEnumerable<double> Starts(Epoch epoch) =>
            times.TakeWhile(time => epoch.Start + time <= epoch.End + Epoch.Slack).Select(time => time - (half / rate));

        foreach (var (trial, position, samples) in TrialFrames.Cut(data, gaussian.Length, Starts))
        {
            for (var column = 0; column < channels.Length; column++)
            {
                for (var t = 0; t < picked.Rows; t++)
                {
                    picked[t, column] = samples[t, channels[column]];
                }
            }

            var power = new double[frequencies.Length * channels.Length];
            wavelets.Add(picked, power);
            powers[(int)data.Epochs[trial].State][position].Add(power);
        }

        return powers;
    }
}
