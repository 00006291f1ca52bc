using OnlineBci.Core.Connectivity;
using OnlineBci.Core.Numerics;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Tests.Connectivity;

public sealed class MeasureTests
{
    [Theory]
    [InlineData(0, 0)]
    [InlineData(1.0 / 6, 0.5)]
    [InlineData(-0.5, 1)]
    public void Imaginary_coherence_is_the_sine_of_the_phase_lag(double halfTurns, double expected) =>
        Assert.Equal(expected, Link(Measure.Imaginary, t => double.CosPi((40 * t) + halfTurns)), 1e-9);

    [Fact]
    public void Phase_locking_ignores_a_changing_amplitude_and_coherence_does_not()
    {
        static double Swelling(double t) => Math.Exp(3 * t) * double.CosPi(40 * t);
        Assert.Equal(1, Link(Measure.Plv, Swelling), 1e-6);
        Assert.InRange(Link(Measure.Coherence, Swelling), 0.7, 0.9);
    }

    // The link between a 20 Hz cosine and another signal, in the 20 Hz bin.
    private static double Link(Measure measure, Func<double, double> other)
    {
        var window = Matrix.FromRows([.. Enumerable.Range(0, 256).Select(i => new[] { double.CosPi(40 * i / 256.0), other(i / 256.0) })]);
        var links = new Matrix(2, 2);
        new WelchCoherence(2, 256, 256, 0.25, new Band(19, 21), measure).Compute(window, links);
        return links[0, 1];
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1.0 / 3, 0.5)]
    [InlineData(0.5, 0)]
    [InlineData(1, -1)]
    public void Coherency_is_the_cosine_of_the_phase_lag(double halfTurns, double expected) =>
        Assert.Equal(expected, Link(Measure.Coherency, t => 3 * double.CosPi((40 * t) + halfTurns)), 1e-3);
}
