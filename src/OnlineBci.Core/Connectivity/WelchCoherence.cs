using System.Numerics.Tensors;
using OnlineBci.Core.Numerics;
using OnlineBci.Core.Preprocessing;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Connectivity;

/// <summary>What a link of the graph measures.</summary>
public enum Measure
{
    /// <summary>|Pᵢⱼ| / √(Pᵢᵢ Pⱼⱼ), as in the paper.</summary>
    Coherence,

    /// <summary>|Im Pᵢⱼ| / √(Pᵢᵢ Pⱼⱼ), which is blind to volume conduction.</summary>
    Imaginary,

    /// <summary>The phase-locking value: coherence with every segment's amplitude set to 1.</summary>
    Plv,

    /// <summary>Re Pᵢⱼ / √(Pᵢᵢ Pⱼⱼ) with the spectra pooled over the band. It keeps its sign, so volume conduction can be undone.</summary>
    Coherency,
}

/// <summary>
/// Coherence between all channels of a window, averaged over a band's bins. The spectra are Welch's: periodic Hann segments with
/// the mean removed, overlapping by half.
/// </summary>
internal sealed class WelchCoherence
{
    public const int MinSegments = 3;

    private readonly Measure _measure;
    private readonly Matrix _basis;
    private readonly Matrix[] _spectra;
    private readonly Matrix _bin;

    public WelchCoherence(int channels, int samples, double rate, double segmentSeconds, Band band, Measure measure = Measure.Coherence)
    {
        _measure = measure;
        var length = Windower.SamplesIn(segmentSeconds, rate);
        var segments = SegmentCount(samples, length);
        _basis = MakeBasis(length, Bins(length, rate, band));
        _spectra = [.. Enumerable.Range(0, segments).Select(_ => new Matrix(_basis.Rows, channels))];
        _bin = new Matrix(2 * segments, channels);
    }

    public int Channels => _bin.Columns;

    public bool IsSigned => _measure == Measure.Coherency;

    public static int SegmentCount(int samples, int length) => length < 2 || length > samples ? 0 : ((samples - length) / (length / 2)) + 1;

    public static int[] Bins(int length, double rate, Band band) =>
        [.. Enumerable.Range(0, (length / 2) + 1)
            .Where(bin => bin * rate / length >= band.Low - 1e-9 && bin * rate / length <= band.High + 1e-9)];

    /// <summary>Fills the symmetric channels × channels <paramref name="coherence"/> from a window of samples × channels.</summary>
    public void Compute(Matrix window, Matrix coherence)
    {
        for (var segment = 0; segment < _spectra.Length; segment++)
        {
            Products.Multiply(_basis, window, _spectra[segment], firstRow: segment * (_basis.Columns / 2));
        }

        coherence.Elements.Clear();
        if (_measure == Measure.Coherency)
        {
            Pool(coherence);
            return;
        }

        var bins = _basis.Rows / 2;
        for (var bin = 0; bin < bins; bin++)
        {
            for (var row = 0; row < _bin.Rows; row++)
            {
                _spectra[row / 2][(2 * bin) + (row % 2)].CopyTo(_bin[row]);
            }

            if (_measure == Measure.Plv)
            {
                KeepPhases();
            }

            Coherency.AddModulus(_bin, imaginaryOnly: _measure == Measure.Imaginary, coherence);
        }

        coherence.MirrorUpper();
        coherence.Scale(1.0 / bins);
    }

    // A band has few bins, so their tapered sines and cosines as rows beat an FFT. Centring a row removes the segment's mean.
    private static Matrix MakeBasis(int length, int[] bins)
    {
        double[] Row(int bin, Func<double, double> wave)
        {
            double[] row = [.. Hann.Taper(length).Select((weight, t) => weight * wave(2.0 * bin * t / length))];
            var mean = row.Average();
            return [.. row.Select(value => value - mean)];
        }

        return Matrix.FromRows([.. bins.SelectMany(bin => (double[][])[Row(bin, double.CosPi), Row(bin, double.SinPi)])]);
    }

    private void Pool(Matrix coherency)
    {
        foreach (var spectrum in _spectra)
        {
            Products.AddUpper(spectrum, spectrum, coherency, spectrum.Rows);
        }

        coherency.MirrorUpper();
        var scales = _bin[0];
        for (var i = 0; i < scales.Length; i++)
        {
            scales[i] = 1 / Math.Sqrt(coherency[i, i] + Vectors.Tiny);
        }

        for (var i = 0; i < scales.Length; i++)
        {
            TensorPrimitives.Multiply(coherency[i], scales, coherency[i]);
            Vectors.Scale(coherency[i], scales[i]);
        }
    }

    private void KeepPhases()
    {
        for (var row = 0; row < _bin.Rows; row += 2)
        {
            for (var channel = 0; channel < _bin.Columns; channel++)
            {
                ref double a = ref _bin[row, channel], b = ref _bin[row + 1, channel];
                var amplitude = Math.Sqrt((a * a) + (b * b));
                var scale = amplitude > 1e-75 ? 1 / amplitude : 0;
                a *= scale;
                b *= scale;
            }
        }
    }
}
