using OnlineBci.Core.Preprocessing;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Tests.Preprocessing;

public sealed class DisplayTests
{
    private const int Rate = 250;

    // A Butterworth high-pass of order 2 passes 1 / √(1 + (cutoff / f)⁴).
    [Theory]
    [InlineData(0, 0, 50, 1)]
    [InlineData(5, 0, 5, 0.7071)]
    [InlineData(5, 0, 1, 0.04)]
    [InlineData(0.5, 0, 1, 0.9701)]
    [InlineData(1, 50, 50, 0)]
    [InlineData(1, 60, 60, 0)]
    [InlineData(1, 60, 10, 1)]
    public void The_display_filter_has_the_gain_of_its_design(double highPass, double notch, double hertz, double gain)
    {
        var filter = new DisplayFilter(new([new("C3", "mV")], Rate), highPass, notch);

        double[] filtered = [.. Enumerable.Range(0, 20 * Rate).Select(t => filter.Step([3 + (Sine(hertz, t) / 1000)])[0])];

        Assert.Equal(gain, Math.Sqrt(2 * filtered.TakeLast(Rate).Average(value => value * value)), 0.005);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(1e-6, 1e6)]
    [InlineData(1e3, 1e-3)]
    [InlineData(0, 1)]
    public void A_wrong_unit_is_found_in_spite_of_offset_and_hum(double unit, double scale)
    {
        var guess = new DisplayUnit(new([new("C3")], Rate));

        guess.Observe([.. Enumerable.Range(0, Rate).Select(t => unit * (30_000 + (15 * Sine(12, t)) + (3000 * Sine(50, t))))]);

        Assert.Equal(1, guess.Scale / scale, 1e-9);
    }

    // Under a Hann taper of 1 s, a sine's power A² / 2 spreads over 1.5 Hz.
    [Theory]
    [InlineData(125)]
    [InlineData(1000)]
    public void The_spectrum_of_a_sine_has_its_power_at_its_frequency(int rate)
    {
        var spectrum = new RunningSpectrum(2, rate);

        var renewals = Enumerable.Range(0, 3 * rate).Count(t => spectrum.Push([100 + (6 * Sine(10, t, rate)), 3 * Sine(50, t, rate)]));

        double Density(int hertz, int channel) => spectrum.Densities(spectrum.Frequencies.ToList().IndexOf(hertz))[channel];
        Assert.Equal(5, renewals);
        Assert.Equal(12, Density(10, 0), 0.01);
        Assert.Equal(3, Density(50, 1), 0.01);
        Assert.Equal(0, Density(1, 0) + Density(50, 0) + Density(10, 1), 0.01);
    }

    private static double Sine(double hertz, int sample, int rate = Rate) => double.SinPi(2 * hertz * sample / rate);
}
