namespace OnlineBci.Core.Detection;

/// <summary>What was wrong with a window. From <see cref="Gap"/> up, nothing is decided.</summary>
[Flags]
public enum Quality
{
    /// <summary>Nothing.</summary>
    Good = 0,

    /// <summary>Some channels were rebuilt from the others. The window is still decided.</summary>
    Repaired = 1,

    /// <summary>No full window has come since the start or the last gap.</summary>
    Gap = 2,

    /// <summary>Too many channels are NaN, flat, railed or far louder than at calibration.</summary>
    Artifact = 4,

    /// <summary>No EEG is arriving.</summary>
    NoSignal = 8,

    /// <summary>There is no model that fits the signal.</summary>
    NoModel = 16,
}

/// <summary>The outcome of one hop. No value is ever NaN.</summary>
/// <param name="Time">Seconds from the first sample to the window's end.</param>
/// <param name="Imagery">True for motor imagery; false for rest or no decision.</param>
/// <param name="Probability">The probability of imagery, calibrated on held-out windows.</param>
/// <param name="Llr">The accumulated log-likelihood ratio behind the decision, in nats.</param>
/// <param name="WindowLlr">The log-likelihood ratio from this window alone.</param>
/// <param name="GraphLlr">The log-likelihood ratio from this window's denoised Laplacian alone.</param>
/// <param name="Quality">What was wrong with the window.</param>
/// <param name="J">The held-out J-divergence of the model.</param>
public readonly record struct Decision(
    double Time, bool Imagery, double Probability, double Llr, double WindowLlr, double GraphLlr, Quality Quality, double J)
{
    /// <summary>Whether the window was good enough to decide.</summary>
    public bool IsDecided => Quality < Quality.Gap;

    /// <summary>The row that decides nothing, and says why.</summary>
    public static Decision None(double time, Quality quality, double j) => new(time, false, 0.5, 0, 0, 0, quality, j);
}
