using OnlineBci.Core.Features;
using OnlineBci.Core.Numerics;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Detection;

/// <summary>Carries a band's covariance from the day's centre to the calibration's, along the shortest Riemannian path.</summary>
internal static class Recentring
{
    // The calibration counts for this many independent samples a channel, so that a few trials cannot leave a dense cap singular.
    private const double PriorSamplesAChannel = 2;

    // Keeps both centres invertible under an average reference, as a share of the mean power.
    private const double Floor = 1e-4;

    /// <summary>The day's centre, shrunk towards the calibration's, and the spatial filter M with M · day · Mᵀ = calibration.</summary>
    /// <param name="calibration">The centre that the branches were fitted on.</param>
    /// <param name="measured">The midpoint of the day's two states.</param>
    /// <param name="seconds">How much signal that rests on.</param>
    public static (BandCentre Centre, Matrix Filter) Between(BandCentre calibration, Matrix measured, double seconds)
    {
        var target = Triangle.Unpack(calibration.Covariance);
        var samples = 2 * (calibration.Band.High - calibration.Band.Low) * seconds;
        var share = samples / (samples + (PriorSamplesAChannel * target.Rows));

        // The prior gives its shape alone, as a change of gain shows in few samples.
        var day = target.Clone();
        day.Scale((1 - share) * measured.Trace() / target.Trace());
        day.Add(measured, share);
        var centre = calibration with { Covariance = Triangle.Pack(day) };

        target.AddToDiagonal(Floor * target.Trace() / target.Rows);
        day.AddToDiagonal(Floor * day.Trace() / day.Rows);
        var whitener = SymmetricEigen.Map(target, InverseRoot);
        var inner = SymmetricEigen.Map(Products.Congruence(day, whitener), InverseRoot);
        return (centre, Products.Multiply(Products.Multiply(SymmetricEigen.Map(target, Math.Sqrt), inner), whitener));
    }

    /// <summary>The graph's whitener, behind the filter that carries the day's mean graph to the one that it was made for.</summary>
    public static double[][] Whitener(double[][] whitener, Band band, Matrix meanGraph, double seconds)
    {
        var rows = Matrix.FromRows(whitener);
        var calibration = SymmetricEigen.Map(Products.Gram(rows), value => 1 / Math.Max(value, Vectors.Tiny));
        meanGraph.AddToDiagonal(GraphFeatures.Ridge);
        return Products.Multiply(rows, Between(new(band, Triangle.Pack(calibration)), meanGraph, seconds).Filter).ToRows();
    }

    private static double InverseRoot(double value) => 1 / Math.Sqrt(Math.Max(value, Vectors.Tiny));
}
