using OnlineBci.Core.Numerics;

namespace OnlineBci.Core.Preprocessing;

/// <summary>What the signal was like at calibration, in 8–30 Hz and before ICA.</summary>
/// <param name="Amplitudes">Each channel's root mean square in a typical window, in µV.</param>
/// <param name="Limits">The amplitude above which a channel is too loud.</param>
/// <param name="Precision">The upper triangle of the inverse of the channels' covariance, in any unit.</param>
internal sealed record ArtifactLimits(double[] Amplitudes, double[] Limits, double[] Precision)
{
    /// <summary>This share of each variance is added to it, to keep the covariance invertible under an average reference.</summary>
    public const double Ridge = 1e-4;

    public bool Fits(int channels) =>
        Amplitudes.Length == channels && Limits.Length == channels && Precision.Length == Triangle.Length(channels)
        && Amplitudes.Zip(Limits).All(channel => channel.First > 0 && channel.Second >= channel.First);
}
