namespace OnlineBci.Core.Numerics;

/// <summary>The one-sided power density of a tapered stretch of signal, at chosen frequencies.</summary>
internal sealed class TaperedPower
{
    private readonly Matrix _basis;
    private readonly Matrix _spectrum;

    public TaperedPower(double[] taper, double[] frequencies, double rate, int channels)
    {
        var scale = Math.Sqrt(2 / (rate * Vectors.Dot(taper, taper)));
        double[] Row(double hertz, Func<double, double> wave) =>
            [.. taper.Select((weight, t) => scale * weight * wave(2 * hertz * t / rate))];
        _basis = Matrix.FromRows([.. frequencies.SelectMany(hertz => (double[][])[Row(hertz, double.CosPi), Row(hertz, double.SinPi)])]);
        _spectrum = new(_basis.Rows, channels);
    }

    /// <summary>Adds the density of <paramref name="samples"/>, samples × channels, to a table of frequencies × channels.</summary>
    public void Add(Matrix samples, Span<double> power)
    {
        Products.Multiply(_basis, samples, _spectrum);
        for (var row = 0; row < _spectrum.Rows; row++)
        {
            Vectors.AddProducts(power.Slice(row / 2 * _spectrum.Columns, _spectrum.Columns), _spectrum[row], _spectrum[row]);
        }
    }
}
