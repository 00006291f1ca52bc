using OnlineBci.Core.Numerics;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Features;

/// <summary>The covariance of a band midway between the two states. Adaptation brings another day's signal back to it.</summary>
/// <param name="Band">The band.</param>
/// <param name="Covariance">Its upper triangle, in µV².</param>
internal sealed record BandCentre(Band Band, double[] Covariance);

/// <summary>
/// The mean covariance of some windows. Its shape is the mean of theirs and its size their geometric mean, so that no burst can steer it.
/// </summary>
internal sealed class MeanCovariance(int channels)
{
    private readonly Matrix _shapes = new(channels, channels);
    private readonly Matrix _scatter = new(channels, channels);
    private double _logPowers;

    public int Count { get; private set; }

    /// <summary>The mean of the logarithms of the windows' total power.</summary>
    public double LogPower => _logPowers / Count;

    public void Add(Matrix window)
    {
        Products.Symmetric(window, window, _scatter);
        var trace = _scatter.Trace() + Vectors.Tiny;
        _shapes.Add(_scatter, 1 / trace);
        _logPowers += Math.Log(trace / window.Rows);
        Count++;
    }

    public void Add(MeanCovariance other)
    {
        _shapes.Add(other._shapes);
        _logPowers += other._logPowers;
        Count += other.Count;
    }

    public void Clear()
    {
        _shapes.Elements.Clear();
        _logPowers = 0;
        Count = 0;
    }

    public Matrix ToMatrix()
    {
        var mean = _shapes.Clone();
        mean.Scale(Math.Exp(LogPower) / Count);
        return mean;
    }
}
