namespace OnlineBci.Sessions.Live;

/// <summary>Reduces the samples of each pixel column to their two extremes, in the order in which they came, so no spike is lost.</summary>
internal sealed class ColumnReducer(int channels, int samplesPerColumn)
{
    public const int PointsPerColumn = 2;

    private readonly Extremes[] _column = new Extremes[channels];
    private readonly List<float?>[] _points = [.. Enumerable.Range(0, channels).Select(_ => new List<float?>())];
    private int _filled;

    /// <summary>How many samples have come since the start of the first column that is not yet taken.</summary>
    public int Pending { get; private set; }

    /// <summary>Takes a value for each channel; NaN where there is none.</summary>
    public void Push(ReadOnlySpan<double> sample)
    {
        if (_filled == 0)
        {
            Array.Fill(_column, new(double.PositiveInfinity, double.NegativeInfinity, EndsHigh: false));
        }

        for (var channel = 0; channel < _column.Length; channel++)
        {
            ref var seen = ref _column[channel];
            var value = sample[channel];
            seen = value < seen.Low ? seen with { Low = value, EndsHigh = false } : seen;
            seen = value > seen.High ? seen with { High = value, EndsHigh = true } : seen;
        }

        Pending++;
        if (++_filled == samplesPerColumn)
        {
            _filled = 0;
            foreach (var (seen, points) in _column.Zip(_points))
            {
                points.Add(Point(seen.EndsHigh ? seen.Low : seen.High));
                points.Add(Point(seen.EndsHigh ? seen.High : seen.Low));
            }
        }
    }

    /// <summary>Each channel's points of the finished columns; null if there are none.</summary>
    public float?[][]? Take()
    {
        if (Pending == _filled)
        {
            return null;
        }

        float?[][] taken = [.. _points.Select(points => points.ToArray())];
        Array.ForEach(_points, points => points.Clear());
        Pending = _filled;
        return taken;
    }

    /// <summary>Drops the unfinished column.</summary>
    public void Reset()
    {
        Pending -= _filled;
        _filled = 0;
    }

    // A tenth of a microvolt is less than a pixel.
    private static float? Point(double value) => (float)Math.Round(value, 1) is var point && float.IsFinite(point) ? point : null;

    private readonly record struct Extremes(double Low, double High, bool EndsHigh);
}
