using OnlineBci.Core.Numerics;

namespace OnlineBci.Core.Preprocessing;

/// <summary>
/// A past for the first window: its offset, drift and mains hum, continued backwards. Filters that have run through it are settled,
/// whereas a strong hum that sets in at once would ring through every band.
/// </summary>
internal sealed class FilterPadding
{
    // Long enough for the 1 Hz high-pass, the slowest filter, to settle.
    private const double Seconds = 3;

    private readonly Matrix _fit;
    private readonly Matrix _waves;
    private readonly Matrix _amounts;
    private readonly Matrix _past;
    private readonly int _unreliable;

    /// <param name="samples">The length of a window.</param>
    /// <param name="channels">Its width.</param>
    /// <param name="rate">Its rate in Hz.</param>
    /// <param name="unreliable">How many of its first samples the resampler distorts. They are replaced.</param>
    public FilterPadding(int samples, int channels, double rate, int unreliable)
    {
        double[] Waves(double t) =>
            [1, t, .. FilterDesign.Mains(rate).SelectMany(mains => (double[])[double.CosPi(2 * mains * t), double.SinPi(2 * mains * t)])];

        _unreliable = Math.Min(unreliable, samples / 2);
        var present = Matrix.FromRows([.. Enumerable.Range(0, samples).Select(i => Waves(i / rate))]);
        present.Elements[..(_unreliable * present.Stride)].Clear();
        var waves = present.ToMathNet();
        _fit = Matrix.From(waves.TransposeThisAndMultiply(waves).PseudoInverse().TransposeAndMultiply(waves));

        // Each wave is 0 at the first reliable sample, so that the past joins that without a step.
        var length = (int)(Seconds * rate);
        double[] Joined(int sample) => [.. Waves(sample / rate).Zip(Waves(_unreliable / rate), (a, b) => a - b)];
        _waves = Matrix.FromRows([.. Enumerable.Range(-length, length + _unreliable).Select(Joined)]);
        _amounts = new(present.Columns, channels);
        _past = new(_waves.Rows, channels);
        Window = new(samples, channels);
    }

    /// <summary>Where the first window's samples are gathered.</summary>
    public Matrix Window { get; }

    /// <summary>Runs the past of <see cref="Window"/> through a filter.</summary>
    public void Settle(SlidingWindow filter)
    {
        Products.Multiply(_fit, Window, _amounts);
        Products.Multiply(_waves, _amounts, _past);
        var length = _past.Rows - _unreliable;
        for (var i = 0; i < _past.Rows; i++)
        {
            Vectors.AddScaled(_past[i], Window[_unreliable], 1);
            if (i < length)
            {
                filter.Add(_past, i);
            }
            else
            {
                _past[i].CopyTo(Window[i - length]);
            }
        }
    }
}
