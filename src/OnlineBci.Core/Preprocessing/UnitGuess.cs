namespace OnlineBci.Core.Preprocessing;

/// <summary>Finds the power of 1000 by which a signal's declared unit is wrong, from how loud it is beside the calibration.</summary>
internal sealed class UnitGuess(double hopSeconds)
{
    /// <summary>A signal this many times louder or quieter than every power of 1000 speaks for none.</summary>
    public const double Tolerance = 10;

    // The first good, steady window sets the scale. Another replaces it only after this long of steady disagreement.
    private const double PatienceSeconds = 10;

    private bool _guessed;
    private double _rival;
    private int _rivalHops;

    /// <summary>The factor that brings the signal to the calibration's unit.</summary>
    public double Scale { get; private set; } = 1;

    /// <summary>The power of 1000 that brings a ratio of amplitudes nearest to 1.</summary>
    public static double ScaleFor(double ratio) => ratio > 0 ? Math.Pow(1000, -Math.Round(Math.Log10(ratio) / 3)) : 1;

    public void Reset()
    {
        Scale = 1;
        _guessed = false;
        _rivalHops = 0;
    }

    /// <summary>Takes a window's amplitude, as declared, over that at calibration; NaN if the window cannot tell.</summary>
    public void Observe(double ratio)
    {
        var scale = ScaleFor(ratio);
        if (ratio * scale is not (> 1 / Tolerance and < Tolerance))
        {
            _rivalHops = 0;
            return;
        }

        _rivalHops = scale == _rival ? _rivalHops + 1 : 1;
        _rival = scale;
        if (!_guessed || _rivalHops * hopSeconds >= PatienceSeconds)
        {
            Scale = scale;
            _guessed = true;
            _rivalHops = 0;
        }
    }
}
