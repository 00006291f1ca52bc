using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Features;

/// <summary>Lets a pair of channels count for more, the nearer both lie to the hand and foot areas. It needs no recording.</summary>
internal static class SensorimotorPrior
{
    // Imagery shows elsewhere too, so the furthest pair still counts for this much.
    private const double Least = 0.5;

    // In radians: nearly two rows of the 10-10 grid.
    private const double Width = 0.56;

    private static readonly string[] Sites = ["C3", "C1", "Cz", "C2", "C4"];

    /// <summary>A weight for each value of a channels × channels upper triangle. A channel without a known place counts fully.</summary>
    public static double[] OfPairs(string[] channels)
    {
        double[] nearness = [.. channels.Select(label => ScalpPosition.Of(label) is { } place
            ? Math.Exp(-Math.Pow(Sites.Min(site => place.AngleTo(ScalpPosition.Of(site)!.Value)) / Width, 2) / 2)
            : 1)];
        return [.. nearness.SelectMany((first, i) => nearness[i..].Select(second => Least + ((1 - Least) * first * second)))];
    }
}
