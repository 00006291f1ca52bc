using OnlineBci.Core.Numerics;
using OnlineBci.Core.Preprocessing;

namespace OnlineBci.Core.Tests.Preprocessing;

public class FilterTests
{
    [Theory]
    [InlineData(125)]
    [InlineData(250)]
    public void The_band_pass_has_the_Butterworth_gain(int rate) => Assert.All([2, 8, 13, 20, 30, 45], hertz =>
    {
        double Warp(double frequency) => double.TanPi(frequency / rate);
        var distance = (Math.Pow(Warp(hertz), 2) - (Warp(8) * Warp(30))) / (Warp(hertz) * (Warp(30) - Warp(8)));
        Assert.Equal(1 / Math.Sqrt(1 + Math.Pow(distance, 4)), Gain(FilterDesign.BandPass(new(8, 30), rate), hertz, rate), 1e-9);
    });

    [Theory]
    [InlineData(125)]
    [InlineData(160)]
    [InlineData(250)]
    public void Cleaning_removes_offset_and_mains_and_keeps_the_rhythms(int rate)
    {
        Assert.All([0, 50, 60], hertz => Assert.InRange(Gain(FilterDesign.Cleaning(rate), hertz, rate), 0, 1e-6));
        Assert.All([8, 14, 22, 30], hertz => Assert.InRange(Gain(FilterDesign.Cleaning(rate), hertz, rate), 0.98, 1));
    }

    [Theory]
    [InlineData(160)]
    [InlineData(500)]
    [InlineData(512)]
    [InlineData(2048)]
    public void Resampling_keeps_the_rate_and_the_pass_band(int rate) => Assert.All([0, 10, 30, 0.3 * Math.Min(rate, 250)], hertz =>
    {
        var amplitudes = Resampled(hertz, rate);
        Assert.Equal(500, amplitudes.Count);
        Assert.All(amplitudes.Skip(50), amplitude => Assert.Equal(1, amplitude, 0.01));
    });

    [Theory]
    [InlineData(500, 175, 0.01)]
    [InlineData(512, 230, 0.001)]
    [InlineData(2048, 230, 0.001)]
    [InlineData(2048, 1010, 0.001)]
    public void Resampling_rejects_what_would_fold_down(int rate, double hertz, double limit) =>
        Assert.InRange(Resampled(hertz, rate).Skip(50).Max(), 0, limit);

    // With a cosine on one channel and a sine on the other, every settled sample shows the amplitude.
    private static IEnumerable<double[]> Tone(double hertz, int rate, int seconds) =>
        Enumerable.Range(0, seconds * rate).Select(t => new[] { double.CosPi(2 * hertz * t / rate), double.SinPi(2 * hertz * t / rate) });

    private static double Gain(Biquad[] sections, double hertz, int rate)
    {
        var (filter, input, output) = (new IirFilter(sections, 2), Matrix.FromRows([.. Tone(hertz, rate, 20)]), new Matrix(1, 2));
        for (var t = 0; t < input.Rows; t++)
        {
            filter.Step(input, t, output, 0);
        }

        return double.Hypot(output[0, 0], output[0, 1]);
    }

    private static List<double> Resampled(double hertz, int rate)
    {
        var (resampler, output, amplitudes) = (new Resampler(2, rate, 250), new double[2], new List<double>());
        foreach (var sample in Tone(hertz, rate, 2))
        {
            resampler.Add(sample);
            while (resampler.TryTake(output))
            {
                amplitudes.Add(double.Hypot(output[0], output[1]));
            }
        }

        return amplitudes;
    }
}
