using OnlineBci.Core.Preprocessing;
using OnlineBci.Sessions.Sinks;

namespace OnlineBci.Sessions.Live;

/// <summary>Follows some channels of a ring from one screen's width back, and turns them into traces and a spectrum.</summary>
internal sealed class TraceReader
{
    // The filters start this long before the screen does, so that their first swing is not on it.
    private const double SettleSeconds = 2;

    // Older samples would have next to no share in the spectrum.
    private const double SpectrumSeconds = 4;

    private const int MaxValuesAtOnce = 1 << 15;

    // A flat channel has no power, and so no logarithm.
    private const double LeastDensity = 1e-6;

    private readonly SampleRing _ring;
    private readonly int[] _shown;
    private readonly double _rate;
    private readonly int _reach;
    private readonly int _samplesPerColumn;
    private readonly double[] _gains;
    private readonly double[] _values;
    private readonly double[] _stamps;
    private readonly double[] _sample;
    private readonly DisplayFilter _filter;
    private readonly DisplayFilter _unfiltered;
    private readonly ColumnReducer _columns;
    private readonly RunningSpectrum _spectrum;
    private SampleClock _clock;
    private long _next;
    private bool _afterGap = true;
    private bool _hasNewSpectrum;

    public TraceReader(SampleRing ring, int[] shown, SignalViewSettings settings, double unitScale)
    {
        var whole = ring.Source.Layout;
        var kinds = whole.Kinds();
        var layout = whole with { Channels = [.. shown.Select(channel => whole.Channels[channel])] };
        _ring = ring;
        _shown = shown;
        _rate = layout.Rate;
        _reach = (int)Math.Min((settings.Seconds + SettleSeconds) * _rate, ring.Capacity - (_rate / 2));
        _samplesPerColumn = Math.Max(ColumnReducer.PointsPerColumn, (int)Math.Ceiling(settings.Seconds * _rate / settings.Columns));
        _gains = [.. shown.Select(channel => kinds[channel] == ChannelKind.Eeg ? unitScale : 1)];
        _stamps = new double[MaxValuesAtOnce / shown.Length];
        _values = new double[_stamps.Length * shown.Length];
        _sample = new double[shown.Length];
        _filter = new(layout, settings.HighPass, settings.Notch);
        _unfiltered = new(layout, highPass: 0, notch: 0);
        _columns = new(shown.Length, _samplesPerColumn);
        _spectrum = new(shown.Length, _rate);
        _clock = new(shown.Length, _rate);
    }

    /// <summary>What has come since the last call. Samples that have left the screen by the time of their turn are skipped.</summary>
    public IEnumerable<SignalUpdate> Read()
    {
        for (var end = _ring.Written; _next < end;)
        {
            var count = (int)Math.Min(end - _next, _stamps.Length);
            if (_next < end - _reach || !_ring.TryRead(_next, _shown, _values, _stamps.AsSpan(0, count)))
            {
                _next = Math.Max(_next + 1, _ring.Written - _reach);
                _clock = new(_shown.Length, _rate);
                StartAfresh();
                continue;
            }

            _next += count;
            foreach (var block in _clock.Add(_values.AsSpan(0, count * _shown.Length), _stamps.AsSpan(0, count)))
            {
                if (Reduce(block, isRecent: end - _next < SpectrumSeconds * _rate) is { } traces)
                {
                    yield return traces;
                }
            }
        }

        if (_hasNewSpectrum)
        {
            _hasNewSpectrum = false;
            yield return Summarise();
        }
    }

    private void StartAfresh()
    {
        _filter.Reset();
        _unfiltered.Reset();
        _columns.Reset();
        _spectrum.Reset();
        _afterGap = true;
    }

    private TracesUpdate? Reduce(SampleBlock block, bool isRecent)
    {
        if (block.AfterGap)
        {
            StartAfresh();
        }

        for (var i = 0; i < block.Times.Length; i++)
        {
            var raw = block.Values.Span.Slice(i * _shown.Length, _shown.Length);
            var filtered = _filter.Step(raw);
            for (var channel = 0; channel < raw.Length; channel++)
            {
                _sample[channel] = double.IsFinite(raw[channel]) ? _gains[channel] * filtered[channel] : double.NaN;
            }

            _columns.Push(_sample);
            _hasNewSpectrum |= isRecent && _spectrum.Push(_unfiltered.Step(raw));
        }

        var start = block.Times.Span[^1] - ((_columns.Pending - 1) / _rate);
        if (_columns.Take() is not { } values || !double.IsFinite(start))
        {
            return null;
        }

        var traces = new TracesUpdate(start, _samplesPerColumn / _rate / ColumnReducer.PointsPerColumn, _afterGap, values);
        _afterGap = false;
        return traces;
    }

    private SpectrumUpdate Summarise()
    {
        double[][] sorted =
        [
            .. _spectrum.Frequencies.Select((_, i) =>
                _spectrum.Densities(i).Zip(_gains, (density, gain) => density * gain * gain).Order().ToArray()),
        ];
        float[] Decibels(Func<double[], double> pick) =>
            [.. sorted.Select(densities => (float)Math.Round(10 * Math.Log10(Math.Max(pick(densities), LeastDensity)), 1))];

        return new(
            _spectrum.Frequencies,
            Decibels(all => all[0]),
            Decibels(all => (all[(all.Length - 1) / 2] + all[all.Length / 2]) / 2),
            Decibels(all => all[^1]));
    }
}
