namespace OnlineBci.Recordings.Text;

/// <summary>
/// Cuts a column of time stamps, in any unit, into runs without a missing sample. A gap is a long step after which the stamps
/// stay shifted; after a late, rounded or clumped stamp they come back. Unlike a live clock this may look ahead, and so it
/// finds a single missing row among exact stamps.
/// </summary>
internal sealed class GapFinder
{
    public const int MaxRuns = 100_000;

    private const int Batch = 1 << 16;
    private const int Lookaround = 2048;

    private readonly List<double> _stamps = [];
    private long _dropped;
    private int _next;
    private double _period = double.NaN;

    /// <summary>Each run's first row, and its first and last stamp.</summary>
    public List<(long Row, double First, double Last)> Runs { get; } = [];

    /// <summary>How far a step ordinarily strays from the period.</summary>
    public double Noise { get; private set; }

    /// <summary>The time that the runs cover, without the gaps.</summary>
    public double Span => Runs.Sum(run => run.Last - run.First);

    /// <summary>The mean step, after <see cref="Finish"/>.</summary>
    public double Step => Span / (_dropped + _stamps.Count - Runs.Count);

    public void Add(double stamp)
    {
        _stamps.Add(stamp);
        if (_stamps.Count == Batch)
        {
            FindGaps(Batch - Lookaround);
            _stamps.RemoveRange(0, Batch - (2 * Lookaround));
            _dropped += Batch - (2 * Lookaround);
            _next = Lookaround;
        }
    }

    public void Finish() => FindGaps(_stamps.Count);

    private static double Quantile(IEnumerable<double> values, double share) =>
        values.Order().ToArray() is { Length: > 0 } sorted ? sorted[(int)((sorted.Length - 1) * share)] : 0;

    private void FindGaps(int end)
    {
        if (Runs.Count == 0 && end > 0)
        {
            EstimatePeriod();
            Runs.Add((0, _stamps[0], _stamps[0]));
            _next = 1;
        }

        // Stamps given on arrival wander by about this much.
        const int ArrivalJitterSamples = 25;
        var tolerance = (_period / 2) + (2 * Noise);
        var shift = Noise > _period / 2 ? Math.Max(tolerance, ArrivalJitterSamples * _period) : tolerance;
        for (; _next < end; _next++)
        {
            var stamp = _stamps[_next];
            var from = (int)Math.Max(Runs[^1].Row - _dropped, _next - Lookaround);
            if (_period > 0 && Math.Abs(stamp - _stamps[_next - 1] - _period) > tolerance
                && Math.Abs(Earliest(_next, Math.Min(_stamps.Count, _next + Lookaround)) - Earliest(from, _next)) > shift)
            {
                Runs.Add((_dropped + _next, stamp, stamp));
            }

            Runs[^1] = Runs[^1] with { Last = stamp };
        }
    }

    // Stamps come late rather than early, so the earliest against an even grid tells where the grid lies.
    private double Earliest(int from, int to)
    {
        var earliest = double.PositiveInfinity;
        for (var i = from; i < to; i++)
        {
            earliest = Math.Min(earliest, _stamps[i] - ((i - _next) * _period));
        }

        return earliest;
    }

    private void EstimatePeriod()
    {
        var steps = _stamps.Zip(_stamps.Skip(1), (before, after) => after - before).ToArray();
        var wide = Quantile(steps.Where(step => step > 0), 0.9);

        // Longer steps are left out as gaps. Among even stamps one missing row stands out; jittered ones need more room.
        const double EvenSpread = 1.05, EvenLimit = 1.4, JitteredLimit = 4;
        var limit = wide * (wide < EvenSpread * Quantile(steps, 0.1) ? EvenLimit : JitteredLimit);
        _period = steps.Where(step => Math.Abs(step) <= limit).DefaultIfEmpty().Average();
        Noise = Quantile(steps.Where(step => step != 0 && Math.Abs(step) <= limit).Select(step => Math.Abs(step - _period)), 0.9);
    }
}
