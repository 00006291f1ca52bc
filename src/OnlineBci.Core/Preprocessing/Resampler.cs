using OnlineBci.Core.Numerics;

namespace OnlineBci.Core.Preprocessing;

/// <summary>
/// Causal conversion between any two rates with a windowed sinc. It passes up to 0.3 of the lower rate, rejects from 0.7 of it,
/// and delays the signal by six samples of the lower rate (24 ms at 250 Hz).
/// </summary>
/// <remarks>
/// It comes before the notches. So when it raises the rate, a strong hum near the input's top frequency leaves an image that they miss.
/// </remarks>
internal sealed class Resampler
{
    private const int HalfLength = 6;
    private const int StepsPerSample = 1024;
    private static readonly double[] Kernel = MakeKernel();

    private readonly double _inputsPerOutput;
    private readonly double _stretch;
    private readonly Matrix _history;
    private readonly double[] _weights;
    private double _weightsFor = double.NaN;
    private long _added;
    private long _taken;

    public Resampler(int channels, double inputRate, double outputRate)
    {
        _inputsPerOutput = inputRate / outputRate;
        _stretch = Math.Max(1, _inputsPerOutput);
        _weights = new double[(int)Math.Ceiling(2 * HalfLength * _stretch) + 1];
        _history = new Matrix(_weights.Length, channels);
    }

    /// <summary>How many output samples after a reset still depend on the time before the first input.</summary>
    public int StartUp => (int)Math.Ceiling(2 * HalfLength * _stretch / _inputsPerOutput);

    public void Reset()
    {
        _added = _taken = 0;
        _history.Elements.Clear();
    }

    public void Restart(int channel) => _history.ClearColumn(channel);

    public void Add(ReadOnlySpan<double> sample) => sample.CopyTo(_history[(int)(_added++ % _history.Rows)]);

    /// <summary>Gives the next output sample if its period has passed. Call it until it fails after each <see cref="Add"/>.</summary>
    public bool TryTake(Span<double> sample)
    {
        var overdue = _added - ((_taken + 1) * _inputsPerOutput);
        if (overdue < -1e-6)
        {
            return false;
        }

        if (overdue != _weightsFor)
        {
            Weigh(_weightsFor = overdue);
        }

        sample.Clear();
        for (int age = 0, row = (int)((_added - 1) % _history.Rows); age < _weights.Length && age < _added; age++)
        {
            Vectors.AddScaled(sample, _history[row], _weights[age]);
            row = (row == 0 ? _history.Rows : row) - 1;
        }

        _taken++;
        return true;
    }

    private static double Weight(double distance)
    {
        var position = Math.Abs(distance) * StepsPerSample;
        var below = (int)position;
        return below + 1 < Kernel.Length ? double.Lerp(Kernel[below], Kernel[below + 1], position - below) : 0;
    }

    private void Weigh(double overdue)
    {
        var total = 0.0;
        for (var age = 0; age < _weights.Length; age++)
        {
            total += _weights[age] = Weight(((age - overdue) / _stretch) - HalfLength);
        }

        Vectors.Scale(_weights, 1 / total);
    }

    // A Blackman window, whose side lobes fall fast: what is far above the band hardly folds into it.
    private static double[] MakeKernel() =>
    [
        .. Enumerable.Range(0, (HalfLength * StepsPerSample) + 1).Select(step => (double)step / StepsPerSample).Select(x =>
            (x == 0 ? 1 : double.SinPi(x) / (Math.PI * x))
            * (0.42 + (0.5 * double.CosPi(x / HalfLength)) + (0.08 * double.CosPi(2 * x / HalfLength)))),
    ];
}
