using OnlineBci.Core.Numerics;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Preprocessing;

/// <summary>Pick channels ▸ check ▸ resample ▸ clean ▸ window. Everything that decides or calibrates takes its windows from here.</summary>
internal sealed class Windower : IHopCounter
{
    private readonly Resampler? _resampler;
    private readonly Matrix _sample;
    private readonly FilterPadding _padding;
    private readonly SlidingWindow _clean;
    private readonly SlidingWindow _rhythms;
    private readonly Matrix _rhythmsInOrder;
    private readonly double _windowSeconds;
    private readonly double _hopSeconds;
    private readonly double _rate;
    private long _count;
    private long _hop;
    private long _hopEnd;

    public Windower(SignalLayout layout, int[] picks, double rate, double windowSeconds, double hopSeconds)
    {
        _windowSeconds = windowSeconds;
        _hopSeconds = hopSeconds;
        _rate = rate;
        var samples = SamplesIn(windowSeconds, rate);
        Check = new ChannelCheck(layout, picks, windowSeconds);
        _resampler = Math.Abs(layout.Rate - rate) > 1e-6 ? new Resampler(picks.Length, layout.Rate, rate) : null;
        _sample = new Matrix(1, picks.Length);
        _padding = new FilterPadding(samples, picks.Length, rate, _resampler?.StartUp ?? 0);
        _clean = new SlidingWindow(FilterDesign.Cleaning(rate), samples, picks.Length);
        _rhythms = new SlidingWindow(FilterDesign.BandPass(Band.Rhythms, rate), samples, picks.Length);
        _rhythmsInOrder = new Matrix(samples, picks.Length);
        Samples = new Matrix(samples, picks.Length);

        // A hop as long as the window can be a sample longer after rounding.
        NewSamples = new Matrix(samples + 1, picks.Length);
        Reset();
    }

    public ChannelCheck Check { get; }

    /// <summary>The last complete window, samples × channels, without offset, drift and mains.</summary>
    public Matrix Samples { get; }

    /// <summary>Its first <see cref="NewSampleCount"/> rows are the samples that the last hop added.</summary>
    public Matrix NewSamples { get; }

    public int NewSampleCount { get; private set; }

    /// <summary>How many rows of <see cref="NewSamples"/> belong to the coming hop already.</summary>
    public int Gathered { get; private set; }

    /// <summary>How many samples the coming hop still lacks.</summary>
    public int Missing => (int)(_hopEnd - _count);

    /// <summary>The last window in 8–30 Hz, with its samples in any order.</summary>
    public Matrix UnorderedRhythms => _rhythms.Ring;

    /// <summary>Whether the last hop ended a window, and not the warm-up before the first one.</summary>
    public bool IsFull => _hop > 0;

    /// <summary>Seconds from the first sample to the end of the last hop.</summary>
    public double Time { get; private set; }

    public static int SamplesIn(double seconds, double rate) => (int)Math.Round(seconds * rate);

    /// <summary>The last window in 8–30 Hz, where amplitudes are measured.</summary>
    public Matrix Rhythms()
    {
        _rhythms.CopyTo(_rhythmsInOrder);
        return _rhythmsInOrder;
    }

    public void Reset()
    {
        Check.Reset();
        _resampler?.Reset();
        _clean.Reset();
        _rhythms.Reset();
        Gathered = 0;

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
        _rhythms.Restart(channel);
    }

    public bool Push(ReadOnlySpan<double> sample)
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

    private bool Resample(Resampler resampler)
    {
        var completed = false;
        while (!completed && resampler.TryTake(_sample[0]))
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
            _rhythms.Add(_clean.Ring, _clean.Newest);
            _clean.Ring[_clean.Newest].CopyTo(NewSamples[Gathered++]);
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

    private bool Advance()
    {
        Take();
        if (++_count < _hopEnd)
        {
            return false;
        }

        Time = _windowSeconds + (_hop * _hopSeconds);
        NewSampleCount = Gathered;
        Gathered = 0;
        _hopEnd = EndOf(++_hop);
        _clean.CopyTo(Samples);
        return true;
    }
}
