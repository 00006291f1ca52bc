using MathNet.Numerics.Statistics;
using OnlineBci.Core.Features;
using OnlineBci.Core.Numerics;
using OnlineBci.Core.Preprocessing;

namespace OnlineBci.Core.Detection;

/// <summary>Measures how far the last minute's covariance in 8–30 Hz lies from the calibration's. It needs no cues.</summary>
internal sealed class DriftMeter(ArtifactLimits calibration, double windowSeconds)
{
    /// <summary>
    /// The limits between which a model's own lies. Runs of one day seldom pass the wider, and other days seldom keep it.
    /// </summary>
    public const double NarrowestLimit = 0.55;
    public const double WidestLimit = 0.8;

    private const double BlockSeconds = 10;
    private const int Blocks = 6;
    private const int LeastBlocks = 3;

    // Another reference changes one direction alone, and by far more than a day does to any.
    private const double OneDirectionShare = 0.2;

    private readonly Queue<MeanCovariance> _blocks = new();
    private MeanCovariance _filling = new(calibration.Amplitudes.Length);
    private Matrix? _whitener;
    private double _addedAt = double.NegativeInfinity;
    private double _unitScale = 1;

    /// <summary>What the signal is compared with.</summary>
    public ArtifactLimits Reference
    {
        get;
        set
        {
            field = value;
            _whitener = null;
        }
    }
    = calibration;

    /// <summary>Takes a good window in 8–30 Hz, and gives a new distance after every ten seconds of them.</summary>
    public double? Add(Matrix rhythms, double unitScale, double time)
    {
        // Windows that overlap add nothing.
        if (Math.Abs(time - _addedAt) < windowSeconds * 0.99)
        {
            return null;
        }

        if (unitScale != _unitScale)
        {
            _blocks.Clear();
            _filling.Clear();
            _unitScale = unitScale;
        }

        _addedAt = time;
        _filling.Add(rhythms);
        if (_filling.Count * windowSeconds < BlockSeconds)
        {
            return null;
        }

        _blocks.Enqueue(_filling);
        _filling = _blocks.Count > Blocks ? _blocks.Dequeue() : new(rhythms.Columns);
        _filling.Clear();
        return _blocks.Count < LeastBlocks ? null : Distance(Present());
    }

    /// <summary>The last minute's covariance in µV²; null until half of it has come.</summary>
    public Matrix? Covariance() => _blocks.Count < LeastBlocks ? null : Present();

    /// <summary>Limits like <paramref name="limits"/>, for a signal with this covariance.</summary>
    public static ArtifactLimits Moved(ArtifactLimits limits, Matrix covariance)
    {
        var gain = GainOf(covariance, limits);
        return new(
            [.. limits.Amplitudes.Select(amplitude => gain * amplitude)],
            [.. limits.Limits.Select(limit => gain * limit)],
            Triangle.Pack(SymmetricEigen.Map(covariance, value => 1 / value)));
    }

    private static double GainOf(Matrix covariance, ArtifactLimits limits) =>
        limits.Amplitudes.Select((amplitude, i) => Math.Sqrt(covariance[i, i]) / amplitude).Median();

    private Matrix Present()
    {
        var sum = new MeanCovariance(Reference.Amplitudes.Length);
        foreach (var block in _blocks)
        {
            sum.Add(block);
        }

        var covariance = sum.ToMatrix();
        covariance.Scale(_unitScale * _unitScale);

        // The calibration's ridge, so that a direction that is empty on both sides counts as unchanged.
        for (var i = 0; i < covariance.Rows; i++)
        {
            covariance[i, i] += (ArtifactLimits.Ridge * covariance[i, i]) + Vectors.Tiny;
        }

        return covariance;
    }

    // The largest of three: the Riemannian distance of the shapes for each channel, the change in any one direction, and that of the gain.
    private double Distance(Matrix covariance)
    {
        _whitener ??= SymmetricEigen.Map(Triangle.Unpack(Reference.Precision), value => Math.Sqrt(Math.Max(value, 0)));
        double[] logs = [.. SymmetricEigen.Of(Products.Congruence(covariance, _whitener)).Values
            .Select(value => Math.Log(Math.Max(value, Vectors.Tiny)))];
        var middle = logs.Median();
        return Math.Max(
            Math.Max(logs.PopulationStandardDeviation(), OneDirectionShare * logs.Max(log => Math.Abs(log - middle))),
            Math.Abs(Math.Log(GainOf(covariance, Reference))));
    }
}
