using System.Runtime.CompilerServices;
using MathNet.Numerics.Statistics;

namespace OnlineBci.Core.Signals;

/// <summary>Measures a stream's rate from its stamps, and tells whether they overrule the rate that it declares.</summary>
/// <remarks>
/// The stamps are cut into spans of up to a second. A span with a gap or a burst stands out and is dropped. In the sum of the others
/// jitter cancels, since what one span loses the next one gains.
/// </remarks>
/// <param name="declared">In Hz; 0 if the stream declares none.</param>
[Experimental(Preview.Id)]
public sealed class RateMeter(double declared)
{
    // A clock that is off by a smaller share than this keeps its declared rate, and SampleClock follows it.
    private const double Drift = 0.01;
    private const double MarkSeconds = 0.1;
    private const double JumpSeconds = 1;
    private const int MaxMarks = 3000;
    private const int Spans = 8;

    private static readonly double[] UsualRates = [125, 128, 160, 200, 250, 256, 300, 500, 512, 1000, 1024, 2000, 2048];

    private readonly List<(long Sample, double Stamp)> _marks = [];
    private double _markedAt = double.NegativeInfinity;
    private long _samples;

    /// <summary>The time that the stamps cover, without the gaps.</summary>
    public double Seconds { get; private set; }

    /// <summary>Whether a live stream has been watched for long enough. Clean stamps tell sooner than jittered ones.</summary>
    public bool HasSeenEnough
    {
        get
        {
            const double FirstLook = 0.4, CleanSeconds = 2, JitteredSeconds = 3, MostSeconds = 10, Sharp = 0.002;
            if (Seconds < FirstLook || Measure() is not var (rate, doubt))
            {
                return Seconds >= MostSeconds;
            }

            var allowed = Drift + (Seconds < JitteredSeconds ? Math.Min(doubt, 3 * Drift) : doubt);
            return Math.Abs((rate / declared) - 1) <= allowed
                || Seconds >= (doubt <= Sharp && _marks.Count > Spans ? CleanSeconds : MostSeconds);
        }
    }

    /// <summary>Takes the next sample's stamp.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double stamp)
    {
        if (stamp - _markedAt is >= MarkSeconds or < -JumpSeconds && _marks.Count < MaxMarks && double.IsFinite(stamp))
        {
            Seconds += _marks.Count == 0 ? 0 : Math.Clamp(stamp - _markedAt, 0, JumpSeconds);
            _marks.Add((_samples, stamp));
            _markedAt = stamp;
        }

        _samples++;
    }

    /// <summary>The rate of the stamps, if they are steady and clearly disagree with the declared one; else null.</summary>
    /// <param name="tolerance">The share by which they may disagree.</param>
    public double? Correction(double tolerance = Drift)
    {
        const double LeastSeconds = 1.5, MaxDoubt = 0.1, CrystalError = 2e-4;
        if (Seconds < LeastSeconds || _marks.Count <= Spans / 2 || Measure() is not (var rate, <= MaxDoubt and var doubt)
            || Math.Abs((rate / declared) - 1) <= tolerance + doubt || (rate < declared && KeepsRateBetweenGaps()))
        {
            return null;
        }

        bool Fits(double round) => Math.Abs((round / rate) - 1) <= Math.Clamp(doubt, CrystalError, Drift);
        return ((double[])[UsualRates.MinBy(usual => Math.Abs(usual - rate)), Math.Round(rate)]).FirstOrDefault(Fits, Math.Round(rate, 3));
    }

    /// <summary>Whether amplifiers run at such a rate. Any other that is near the declared one is more likely a software timer's.</summary>
    public static bool IsUsual(double rate) => UsualRates.Contains(rate);

    /// <summary>Says that the stamps of a stream have overruled its header, and how to cure that.</summary>
    public string Warning(string stream, double rate) =>
        FormattableString.Invariant($"'{stream}' declares {(declared > 0 ? FormattableString.Invariant($"{declared} Hz") : "no rate")}, ")
        + FormattableString.Invariant($"but its stamps show {rate} Hz, which is used. Correct the rate in the program that sends it.");

    private bool KeepsRateBetweenGaps()
    {
        const double Most = 0.75;
        var spans = Cut(MarkSeconds);
        return spans.Count(span => Math.Abs((span.Samples / span.Seconds / declared) - 1) <= Drift) >= Most * spans.Count;
    }

    // The doubt is the share by which the rate may be wrong.
    private (double Rate, double Doubt)? Measure()
    {
        const double OutlierSpreads = 6, LeastSpread = 1e-6, MaxSpread = 0.25;
        var spans = Cut(Math.Clamp(Seconds / Spans, MarkSeconds, JumpSeconds));
        if (spans.Count == 0)
        {
            return null;
        }

        var periods = spans.ConvertAll(span => span.Seconds / span.Samples);
        var typical = Statistics.Median(periods);
        var strays = periods.ConvertAll(period => Math.Abs((period / typical) - 1));
        var spread = Math.Max(Statistics.Median(strays), LeastSpread);
        int[] kept = [.. Enumerable.Range(0, spans.Count).Where(i => strays[i] <= OutlierSpreads * spread)];

        // Only the two ends of each unbroken stretch of spans add an error.
        var stretches = kept.Where((span, i) => i == 0 || kept[i - 1] != span - 1).Count();
        var doubt = 2 * kept.Max(i => strays[i]) * Math.Sqrt(stretches) / kept.Length;
        return spread > MaxSpread ? null : (kept.Sum(i => spans[i].Samples) / kept.Sum(i => spans[i].Seconds), doubt);
    }

    private List<(long Samples, double Seconds)> Cut(double length)
    {
        var spans = new List<(long, double)>();
        var start = _marks.FirstOrDefault();
        foreach (var mark in _marks)
        {
            var seconds = mark.Stamp - start.Stamp;
            if (seconds >= length)
            {
                spans.Add((mark.Sample - start.Sample, seconds));
            }

            start = seconds >= length || seconds < 0 ? mark : start;
        }

        return spans;
    }
}
