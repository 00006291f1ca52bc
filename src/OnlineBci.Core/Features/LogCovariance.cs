using System.Numerics.Tensors;
using OnlineBci.Core.Numerics;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Features;

/// <summary>A branch on the <see cref="LogCovariance"/> of a band: the evidence that coherence normalises away.</summary>
/// <param name="Band">The band.</param>
/// <param name="Lag">The delay in samples of the filters' second half, or 0 if they have none.</param>
/// <param name="Filters">One a row.</param>
internal sealed record LogCovarianceBranch(Band Band, int Lag, double[][] Filters) : Branch(Band)
{
    public override int FeatureCount => Triangle.Length(Filters.Length);

    public override string Title() => Lag > 0 ? "CSSP" : "Tangent space";

    public override FeatureExtractor CreateExtractor(int samples) => new LogCovariance(Filters, Lag, samples).Compute;

    public override RunningExtractor CreateRunningExtractor(int samples) => new RunningLogCovariance(this, samples);

    public override Branch Behind(Matrix spatialFilter) => this with
    {
        Filters = [.. Filters.Select(filter =>
            Products.Multiply(Matrix.FromRows([.. filter.Chunk(spatialFilter.Rows)]), spatialFilter).ToRows().SelectMany(half => half)
                .ToArray())],
    };

    // A lag must leave half of the shortest window, which is a quarter of a second.
    public override bool Fits(int channels, double rate)
    {
        var inputs = Lag > 0 ? 2 * channels : channels;
        return Lag >= 0 && Lag < rate / 8 && Filters.Length > 0 && Filters.Length <= inputs
            && Filters.All(filter => filter?.Length == inputs);
    }
}

/// <summary>
/// log(F C Fᵀ), as a vector whose length is that matrix's Frobenius norm. C is the covariance of a window's samples x(t) or, with
/// a lag, of x(t) and x(t − lag) stacked. With F the inverse root of a mean covariance, this is the tangent space at that mean.
/// </summary>
internal sealed class LogCovariance
{
    // A window has fewer independent samples than a dense cap has channels, so C needs a floor: this share of its mean power.
    private const double Floor = 0.003;

    private readonly int _lag;
    private readonly int _rows;
    private readonly Matrix _present;
    private readonly Matrix _past;
    private readonly Matrix _whiteNoise;
    private readonly Matrix _scatter;
    private readonly Matrix _filtered;
    private readonly Matrix _covariance;
    private readonly MatrixLogarithm _logarithm;

    /// <param name="filters">F, a filter a row.</param>
    /// <param name="lag">In samples.</param>
    /// <param name="samples">The length of a window.</param>
    public LogCovariance(double[][] filters, int lag, int samples)
    {
        var count = filters.Length;
        var channels = filters[0].Length / (lag > 0 ? 2 : 1);
        _lag = lag;
        _rows = samples - lag;
        _present = Matrix.FromRows([.. filters.Select(filter => filter[..channels])]).Transposed();
        _past = Matrix.FromRows([.. filters.Select(filter => filter[channels..])]).Transposed();
        _covariance = new(count, count);
        _logarithm = new(count);
        _whiteNoise = Products.Gram(Matrix.FromRows(filters).Transposed());
        _scatter = lag > 0 ? Matrix.Empty : new(channels, channels);
        _filtered = new(lag > 0 ? samples : channels, count);
    }

    private int Channels => _present.Rows;

    /// <summary>What is added to the diagonal of a window's covariance.</summary>
    public static double FloorOf(Matrix window) => FloorOf(Vectors.Dot(window.Elements, window.Elements) / window.Rows / window.Columns);

    /// <summary>Fills <paramref name="features"/> from a window of samples × channels.</summary>
    public void Compute(Matrix window, Span<double> features)
    {
        if (_lag == 0)
        {
            Products.Symmetric(window, window, _scatter);
            _scatter.AddToDiagonal(FloorOf(_scatter.Trace() / _rows / Channels) * _rows);
            Products.Multiply(_scatter, _present, _filtered);
            Products.Symmetric(_present, _filtered, _covariance);
            Finish(features);
            return;
        }

        // CSSP filters are few, so filtering first is far cheaper than the covariance of the stacked samples.
        // The present half covers every sample, as whole tiles from the lag on would end beyond the window.
        Products.Multiply(window, _present, _filtered);
        _filtered.Elements[(_lag * _filtered.Stride)..].CopyTo(_filtered.Elements);
        Products.MultiplyRows(window, .._rows, _past, _filtered, add: true);
        Products.Upper(_filtered, _filtered, _covariance, _rows);
        FromScatter(_covariance, Vectors.Dot(window.Elements, window.Elements), scale: 1, features);
    }

    /// <summary>Applies F to <paramref name="count"/> samples, which follow a lag's rows of their past.</summary>
    public void Filter(Matrix samples, int count, Matrix filtered)
    {
        Products.MultiplyRows(samples, _lag..(_lag + count), _present, filtered);
        if (_lag > 0)
        {
            Products.MultiplyRows(samples, ..count, _past, filtered, add: true);
        }
    }

    /// <summary>Fills <paramref name="features"/> from a window's sums.</summary>
    /// <param name="upper">The upper triangle of the filtered samples' scatter.</param>
    /// <param name="squares">The sum of squares of all samples, before F.</param>
    /// <param name="scale">A factor that the samples still need.</param>
    /// <param name="features">Room for the result.</param>
    public void FromScatter(Matrix upper, double squares, double scale, Span<double> features)
    {
        TensorPrimitives.Multiply(upper.Elements, scale * scale, _covariance.Elements);
        _covariance.Add(_whiteNoise, FloorOf(scale * scale * squares / (_rows + _lag) / Channels) * _rows);
        _covariance.MirrorUpper();
        Finish(features);
    }

    private static double FloorOf(double meanPower) => (Floor * meanPower) + Vectors.Tiny;

    private void Finish(Span<double> features)
    {
        _logarithm.Apply(_covariance);
        var offset = Math.Log(_rows);
        for (var i = 0; i < _covariance.Rows; i++)
        {
            _covariance[i, i] = (_covariance[i, i] - offset) / Math.Sqrt(2);
        }

        Triangle.Pack(_covariance, features);
        Vectors.Scale(features, Math.Sqrt(2));
    }
}
