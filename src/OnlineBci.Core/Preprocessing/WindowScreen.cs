using OnlineBci.Core.Numerics;

namespace OnlineBci.Core.Preprocessing;

/// <summary>Judges each window against the calibration: its unit, its bad channels, and whether it can be decided.</summary>
internal sealed class WindowScreen(ArtifactLimits limits, double hopSeconds)
{
    // A channel this much quieter than at calibration is as good as flat.
    private const double QuietRatio = 0.02;

    // After a burst this much louder than at calibration, the filters would ring for seconds.
    private const double WildRatio = 1000;

    // In a steady channel each quarter of a window holds at least this share of the power.
    private const double SteadyShare = 0.005;

    private readonly UnitGuess _unit = new(hopSeconds);
    private readonly double[] _ratios = new double[limits.Amplitudes.Length];
    private readonly int[] _bad = new int[limits.Amplitudes.Length];
    private readonly int[] _wild = new int[limits.Amplitudes.Length];

    /// <summary>Each channel's root mean square in 8–30 Hz, in the last window, in µV.</summary>
    public double[] Amplitudes { get; } = new double[limits.Amplitudes.Length];

    /// <inheritdoc cref="UnitGuess.Scale"/>
    public double UnitScale => _unit.Scale;

    /// <summary>The channels that were flat, railed, NaN or too loud in the last window.</summary>
    public ReadOnlyMemory<int> Bad { get; private set; }

    /// <summary>Those of them whose filters must start afresh.</summary>
    public ReadOnlyMemory<int> Wild { get; private set; }

    /// <summary>Each channel's root mean square.</summary>
    public static void Measure(Matrix window, Span<double> amplitudes)
    {
        ColumnSquares.Sum(window, amplitudes);
        foreach (ref var amplitude in amplitudes)
        {
            amplitude = Math.Sqrt(amplitude / window.Rows);
        }
    }

    public void Reset()
    {
        _unit.Reset();
        Wild = default;
    }

    public WindowState Inspect(Windower windower)
    {
        var check = windower.Check;
        Measure(windower.UnorderedRhythms, Amplitudes);
        var ratio = MedianRatio(check);
        _unit.Observe(UnitGuess.ScaleFor(ratio) == UnitScale || IsSteady(windower.Rhythms()) ? ratio : double.NaN);
        Vectors.Scale(Amplitudes, UnitScale);
        int bad = 0, wild = 0;
        for (var channel = 0; channel < Amplitudes.Length; channel++)
        {
            var amplitude = Amplitudes[channel];
            var typical = limits.Amplitudes[channel];
            if (check.IsBad(channel) || amplitude > limits.Limits[channel] || amplitude < QuietRatio * typical)
            {
                _bad[bad++] = channel;
            }

            if (amplitude > WildRatio * typical)
            {
                _wild[wild++] = channel;
            }
        }

        Bad = _bad.AsMemory(0, bad);
        Wild = _wild.AsMemory(0, wild);
        return bad > ChannelRepair.Capacity(Amplitudes.Length) || ratio * UnitScale < 1 / UnitGuess.Tolerance ? WindowState.Artifact
            : bad > 0 ? WindowState.Repaired
            : WindowState.Good;
    }

    // A wrong unit makes a whole window loud, and a burst only a part of it.
    private bool IsSteady(Matrix rhythms)
    {
        var steady = 0;
        var quarter = rhythms.Rows / 4;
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
                _ratios[count++] = Amplitudes[channel] / limits.Amplitudes[channel];
            }
        }

        // Sorted in place, since a window allocates nothing.
        _ratios.AsSpan(0, count).Sort();
        return 2 * count > Amplitudes.Length ? (_ratios[(count - 1) / 2] + _ratios[count / 2]) / 2 : double.NaN;
    }
}
