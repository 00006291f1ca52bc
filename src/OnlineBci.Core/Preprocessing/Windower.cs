using OnlineBci.Core.Numerics;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Preprocessing;

/// <summary>What a sample completed.</summary>
internal enum Hop
{
    /// <summary>Nothing yet.</summary>
    None,

    /// <summary>A hop, before the first window is full.</summary>
    WarmUp,

    /// <summary>A window.</summary>
    Window,
}

/// <summary>Pick channels ▸ check ▸ resample ▸ clean ▸ window. Everything that decides or calibrates takes its windows from here.</summary>
internal sealed class Windower
{
    private readonly Resampler? _resampler;
    private readonly Matrix _sample;
    private readonly FilterPadding _padding;
    private readonly SlidingWindow _clean;
    private readonly Band[] _passed;
    private readonly SlidingWindow[] _bands;
    private readonly Matrix _inBand;
    private readonly double _windowSeconds;
    private readonly double _hopSeconds;
    private readonly double _rate;
    private long _count;
    private long _hop;
    private long _hopEnd;

    public Windower(SignalLayout layout, int[] picks, double rate, double windowSeconds, double hopSeconds, IEnumerable<Band> bands)
    {
        (_windowSeconds, _hopSeconds, _rate) = (windowSeconds, hopSeconds, rate);
        var samples = SamplesIn(windowSeconds, rate);
        Check = new ChannelCheck(layout, picks, windowSeconds);
        _resampler = Math.Abs(layout.Rate - rate) > 1e-6 ? new Resampler(picks.Length, layout.Rate, rate) : null;
        _sample = new Matrix(1, picks.Length);
        _padding = new FilterPadding(samples, picks.Length, rate, _resampler?.StartUp ?? 0);
        _clean = new SlidingWindow(FilterDesign.Cleaning(rate), samples, picks.Length);
        _passed = [.. bands];
        _bands = [.. _passed.Select(band => new SlidingWindow(FilterDesign.BandPass(band, rate), samples, picks.Length))];
        Samples = new Matrix(samples, picks.Length);
        _inBand = new Matrix(samples, picks.Length);
        Reset();
    }

    public ChannelCheck Check { get; }

    /// <summary>The last complete window, samples × channels, without offset, drift and mains.</summary>
    public Matrix Samples { get; }

    /// <summary>How many of the window's last samples no earlier window held.</summary>
    public int NewSamples { get; private set; }

    /// <summary>Seconds from the first sample to the end of the last hop.</summary>
    public double Time { get; private set; }

    public static int SamplesIn(double seconds, double rate) => (int)Math.Round(seconds * rate);

    /// <summary>
    /// The window that the last sample completed, in one of the bands. All bands share the matrix, which so stays in the cache.
    /// </summary>
    public Matrix InBand(Band band)
    {
        _bands[Array.IndexOf(_passed, band)].CopyTo(_inBand);
        return _inBand;
    }

    public void Reset()
    {
        Check.Reset();
        _resampler?.Reset();
        _clean.Reset();
        foreach (var band in _bands)
        {
            band.Reset();
        }

        // Hop 0 ends the first window. At least one warm-up hop comes before it, so that a gap always shows.
        _count = 0;
        _hop = -Math.Max(1, (long)Math.Ceiling((_windowSeconds / _hopSeconds) - 1e-9) - 1);
        _hopEnd = EndOf(_hop);
    }

    /// <summary>Makes the filters forget one channel's past.</summary>
    public void Restart(int channel)
    {
        Check.Restart(channel);
        _resampler?.Restart(channel);
        _clean.Restart(channel);
        foreach (var band in _bands)
        {
            band.Restart(channel);
        }
    }

    public Hop Push(ReadOnlySpan<double> sample)
    {
        if (_resampler is null)
        {
            Check.Take(sample, _sample);
            return Advance();
        }

        // A slower signal may give several samples at once. Those after the end of a hop have waited until now.
        Resample(_resampler);
        Check.Take(sample, _sample);
        _resampler.Add(_sample[0]);
        return Resample(_resampler);
    }

    private Hop Resample(Resampler resampler)
    {
        var completed = Hop.None;
        while (completed == Hop.None && resampler.TryTake(_sample[0]))
        {
            completed = Advance();
        }

        return completed;
    }

    // Counted from the start, so that hops of 62.5 samples keep their place in time.
    private long EndOf(long hop) => Samples.Rows + (long)Math.Floor((hop * _hopSeconds * _rate) + 1e-6);

    private void Filter(Matrix samples)
    {
        for (var row = 0; row < samples.Rows; row++)
        {
            _clean.Add(samples, row);
            foreach (var band in _bands)
            {
                band.Add(_clean.Ring, _clean.Newest);
            }
        }
    }

    // The first window is filtered only once it is whole, as the filters start from what it shows.
    private void Take()
    {
        if (_count >= Samples.Rows)
        {
            Filter(_sample);
            return;
        }

        _sample[0].CopyTo(_padding.Window[(int)_count]);
        if (_count == Samples.Rows - 1)
        {
            _padding.Settle(_clean);
            Filter(_padding.Window);
        }
    }

    private Hop Advance()
    {
        Take();
        if (++_count < _hopEnd)
        {
            return Hop.None;
        }

        Time = _windowSeconds + (_hop * _hopSeconds);
        NewSamples = _hop < 0 ? 0 : _hop == 0 ? Samples.Rows : (int)Math.Min(_count - EndOf(_hop - 1), Samples.Rows);
        _hopEnd = EndOf(++_hop);
        if (_hop <= 0)
        {
            return Hop.WarmUp;
        }

        _clean.CopyTo(Samples);
        return Hop.Window;
    }
}
