using System.Numerics;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Preprocessing;

/// <summary>A second-order section, (B0 + B1 z⁻¹ + B2 z⁻²) / (1 + A1 z⁻¹ + A2 z⁻²).</summary>
internal readonly record struct Biquad(double B0, double B1, double B2, double A1, double A2);

/// <summary>Causal filters by the bilinear transform. Frequencies are in Hz.</summary>
internal static class FilterDesign
{
    private const double DriftCutoff = 1;
    private const double NotchWidth = 4;

    /// <summary>Removes what no detector should see: offset, drift, and mains hum at 50 and 60 Hz.</summary>
    public static Biquad[] Cleaning(double rate) =>
        [HighPass(DriftCutoff, rate), .. Mains(rate).Select(mains => Notch(mains, rate))];

    /// <summary>The mains frequencies that a signal at this rate can hold.</summary>
    public static IEnumerable<double> Mains(double rate) => ((double[])[50, 60]).Where(mains => mains < rate / 2);

    /// <summary>A Butterworth band-pass of order 2, as two sections. A steeper one would only delay the evidence.</summary>
    public static Biquad[] BandPass(Band band, double rate)
    {
        double low = Warp(band.Low, rate), high = Warp(band.High, rate), width = high - low;
        var half = Complex.FromPolarCoordinates(width / 2, 3 * Math.PI / 4);
        var root = Complex.Sqrt((half * half) - (low * high));
        Biquad Section(Complex pole) => Bilinear(0, width, 0, -2 * pole.Real, pole.Magnitude * pole.Magnitude);
        return [Section(half + root), Section(half - root)];
    }

    /// <summary>A Butterworth high-pass of order 2.</summary>
    public static Biquad HighPass(double cutoff, double rate)
    {
        var w = Warp(cutoff, rate);
        return Bilinear(1, 0, 0, Math.Sqrt(2) * w, w * w);
    }

    public static Biquad Notch(double frequency, double rate)
    {
        var w = Warp(frequency, rate);
        return Bilinear(1, 0, w * w, Warp(NotchWidth, rate) * (1 + (w * w)), w * w);
    }

    private static double Warp(double frequency, double rate) => Math.Tan(Math.PI * frequency / rate);

    // The digital form of (n2 s² + n1 s + n0) / (s² + d1 s + d0), with s = (1 − z⁻¹) / (1 + z⁻¹).
    private static Biquad Bilinear(double n2, double n1, double n0, double d1, double d0)
    {
        var a0 = 1 + d1 + d0;
        return new((n2 + n1 + n0) / a0, 2 * (n0 - n2) / a0, (n2 - n1 + n0) / a0, 2 * (d0 - 1) / a0, (1 - d1 + d0) / a0);
    }
}
