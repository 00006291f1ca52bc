using System.Runtime.InteropServices;
using OnlineBci.Core.Connectivity;
using OnlineBci.Core.Detection;
using OnlineBci.Core.Numerics;

namespace OnlineBci.Core.Preprocessing;

/// <summary>Judges each window against the calibration: its unit, its bad channels, and whether it can be decided.</summary>
internal sealed class WindowScreen(ArtifactLimits baseline, double hopSeconds)
{
    // A channel this much quieter than at calibration is as good as flat.
    private const double QuietRatio = 0.02;

    // After a burst this much louder than at calibration, the filters would ring for seconds.
    private const double WildRatio = 1000;

    // In a steady channel each quarter of a window holds at least this share of the power.
    private const double SteadyShare = 0.005;

    private readonly UnitGuess _unit = new(hopSeconds);
    private readonly double[] _ratios = new double[baseline.Amplitudes.Length];
    private readonly List<int> _bad = new(baseline.Amplitudes.Length);
    private readonly List<int> _wild = new(baseline.Amplitudes.Length);

    /// <summary>Each channel's root mean square in 8–30 Hz, in the last window, in µV.</summary>
    public double[] Amplitudes { get; } = new double[baseline.Amplitudes.Length];

    /// <inheritdoc cref="UnitGuess.Scale"/>
    public double UnitScale => _unit.Scale;

    /// <summary>The channels that were flat, railed, NaN or too loud in the last window.</summary>
    public ReadOnlySpan<int> Bad => CollectionsMarshal.AsSpan(_bad);

    /// <summary>Those of them whose filters must start afresh.</summary>
    public ReadOnlySpan<int> Wild => CollectionsMarshal.AsSpan(_wild);

    /// <summary>Each channel's root mean square.</summary>
    public static void Measure(Matrix window, Span<double> amplitudes)
    {
        amplitudes.Clear();
        for (var t = 0; t < window.Rows; t++)
        {
            Vectors.AddProducts(amplitudes, window[t], window[t]);
        }

        foreach (ref var amplitude in amplitudes)
        {
            amplitude = Math.Sqrt(amplitude / window.Rows);
        }
    }

    public void Reset()
    {
        _unit.Reset();
        _bad.Clear();
        _wild.Clear();
    }

    public Quality Inspect(Matrix rhythms, ChannelCheck check)
    {
        Measure(rhythms, Amplitudes);
        var ratio = MedianRatio(check);
        _unit.Observe(UnitGuess.ScaleFor(ratio) == UnitScale || IsSteady(rhythms) ? ratio : double.NaN);
        Vectors.Scale(Amplitudes, UnitScale);
        _bad.Clear();
        _wild.Clear();
        for (var channel = 0; channel < Amplitudes.Length; channel++)
        {
            var (amplitude, typical) = (Amplitudes[channel], baseline.Amplitudes[channel]);
            if (check.IsBad(channel) || amplitude > baseline.Limits[channel] || amplitude < QuietRatio * typical)
            {
                _bad.Add(channel);
            }

            if (amplitude > WildRatio * typical)
            {
                _wild.Add(channel);
            }
        }

        return _bad.Count > ChannelRepair.Capacity(Amplitudes.Length) || ratio * UnitScale < 1 / UnitGuess.Tolerance ? Quality.Artifact
            : _bad.Count > 0 ? Quality.Repaired
            : Quality.Good;
    }

    // A wrong unit makes a whole window loud, and a burst only a part of it.
    private bool IsSteady(Matrix rhythms)
    {
        var (steady, quarter) = (0, rhythms.Rows / 4);
        for (var channel = 0; channel < Amplitudes.Length; channel++)
        {
            var least = double.MaxValue;
            for (var start = 0; start < 4 * quarter; start += quarter)
            {
                var power = 0.0;
                for (var t = start; t < start + quarter; t++)
                {
                    power += rhythms[t, channel] * rhythms[t, channel];
                }

                least = Math.Min(least, power);
            }

            steady += least > SteadyShare * rhythms.Rows * Amplitudes[channel] * Amplitudes[channel] ? 1 : 0;
        }

        return 2 * steady > Amplitudes.Length;
    }

    private double MedianRatio(ChannelCheck check)
    {
        var count = 0;
        for (var channel = 0; channel < Amplitudes.Length; channel++)
        {
            if (!check.IsBad(channel))
            {
                _ratios[count++] = Amplitudes[channel] / baseline.Amplitudes[channel];
            }
        }

        return 2 * count > Amplitudes.Length ? Statistics.QuantileInPlace(_ratios.AsSpan(0, count), 0.5) : double.NaN;
    }
}
