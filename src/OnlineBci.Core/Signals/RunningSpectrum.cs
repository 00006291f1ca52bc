using System.Numerics.Tensors;
using OnlineBci.Core.Numerics;

namespace OnlineBci.Core.Signals;

/// <summary>
/// Welch's power spectral density of the last seconds, for each channel. Segments last a second, overlap by half and have a Hann taper.
/// </summary>
[Experimental(Preview.Id)]
public sealed class RunningSpectrum
{
    // Both mains frequencies lie below it.
    private const int HighestHertz = 70;

    // The newest segment has this share, so the estimate forgets with a time constant of about 2 s.
    private const double LeastWeight = 0.25;

    private readonly double _rate;
    private readonly int _length;
    private readonly float[] _taper;
    private readonly (float Sin, float Cos)[] _circle;
    private readonly float[][] _recent;
    private readonly float[][] _segments;
    private readonly double[][] _densities;
    private long _samples;
    private int _averaged;

    /// <summary>Prepares for so many channels at a rate in Hz.</summary>
    public RunningSpectrum(int channels, double rate)
    {
        _rate = rate;
        _length = Math.Max(2, (int)Math.Round(rate));
        _circle = [.. Enumerable.Range(0, _length).Select(t => float.SinCosPi(2f * t / _length))];
        _taper = [.. Hann.Taper(_length).Select(weight => (float)weight)];
        _recent = [.. Enumerable.Range(0, channels).Select(_ => new float[_length])];
        _segments = [.. _recent.Select(_ => new float[_length])];
        Frequencies = [.. Enumerable.Range(1, Math.Min(HighestHertz, (_length - 1) / 2)).Select(bin => bin * rate / _length)];
        _densities = [.. Frequencies.Select(_ => new double[channels])];
    }

    /// <summary>The frequencies in Hz, about 1 Hz apart.</summary>
    public IReadOnlyList<double> Frequencies { get; }

    /// <summary>Each channel's density at one of the <see cref="Frequencies"/>, in its unit squared per Hz.</summary>
    public IReadOnlyList<double> Densities(int frequency) => _densities[frequency];

    /// <summary>Starts afresh, as after a gap.</summary>
    public void Reset()
    {
        _samples = 0;
        _averaged = 0;
    }

    /// <summary>Takes a finite value for each channel, and tells whether that has renewed the densities.</summary>
    public bool Push(ReadOnlySpan<double> sample)
    {
        var at = (int)(_samples++ % _length);
        for (var channel = 0; channel < _recent.Length; channel++)
        {
            _recent[channel][at] = (float)sample[channel];
        }

        if (_samples < _length || (_samples - _length) % (_length / 2) != 0)
        {
            return false;
        }

        CutSegments();
        AddPeriodograms();
        return true;
    }

    private void CutSegments()
    {
        var oldest = (int)(_samples % _length);
        foreach (var (recent, segment) in _recent.Zip(_segments))
        {
            recent.AsSpan(oldest).CopyTo(segment);
            recent.AsSpan(0, oldest).CopyTo(segment.AsSpan(_length - oldest));
            TensorPrimitives.Subtract(segment, TensorPrimitives.Sum(segment) / _length, segment);
            TensorPrimitives.Multiply(segment, _taper, segment);
        }
    }

    // So few frequencies are wanted that a plain transform is as quick as an FFT, and it takes any length.
    // TaperedPower would keep every sine and cosine, which is over 50 MB at the highest rate.
    private void AddPeriodograms()
    {
        var weight = Math.Max(LeastWeight, 1.0 / ++_averaged);
        var oneSided = 2 / (_rate * TensorPrimitives.SumOfSquares(_taper));
        float[] sines = new float[_length], cosines = new float[_length];
        foreach (var (i, densities) in _densities.Index())
        {
            for (var t = 0; t < _length; t++)
            {
                (sines[t], cosines[t]) = _circle[(i + 1) * t % _length];
            }

            for (var channel = 0; channel < densities.Length; channel++)
            {
                double real = TensorPrimitives.Dot(_segments[channel], cosines);
                double imaginary = TensorPrimitives.Dot(_segments[channel], sines);
                densities[channel] = double.Lerp(densities[channel], oneSided * ((real * real) + (imaginary * imaginary)), weight);
            }
        }
    }
}
