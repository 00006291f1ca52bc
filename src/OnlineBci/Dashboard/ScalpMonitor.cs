using OnlineBci.Core;
using OnlineBci.Core.Detection;
using OnlineBci.Core.Settings;
using OnlineBci.Reports;
using OnlineBci.Service;

namespace OnlineBci.Dashboard;

internal sealed record ElectrodeView(string Label, double X, double Y, ElectrodeState State, double Amplitude);

internal sealed record ScalpView(ElectrodeView[] Electrodes, GraphLink[] Links);

/// <summary>
/// Keeps the last seconds of EEG while someone watches. The looking is done on the watcher's thread, apart from the decisions.
/// </summary>
internal sealed class ScalpMonitor
{
    private const double WatchSeconds = 5;
    private const double FreshSeconds = 0.25;
    private const int MaxValues = 4 << 20;

    private static readonly ScalpView Nothing = new([], []);

    private readonly Amplifier _amplifier;

    // Shared with the reading thread, and held only to copy.
    private readonly Lock _ringGate = new();
    private Connected? _source;
    private double[] _ring = [];
    private long _written;
    private double _heardAt;
    private double _watchedAt = double.NegativeInfinity;

    // Shared among watchers.
    private readonly Lock _viewGate = new();
    private (Connected? Source, DecoderSettings? Settings, CapView? View) _cap;
    private double[] _copy = [];
    private ScalpView _view = Nothing;

    public ScalpMonitor(Amplifier amplifier)
    {
        _amplifier = amplifier;
        amplifier.Received += Keep;
    }

    public ScalpView Look()
    {
        lock (_viewGate)
        {
            if (_amplifier.Now - _watchedAt > FreshSeconds)
            {
                _view = Copy() is { } source && ViewOf(source) is { } cap ? Describe(cap) : Nothing;
            }

            return _view;
        }
    }

    private void Keep(Chunk chunk)
    {
        lock (_ringGate)
        {
            var length = Math.Ceiling(CapView.Seconds * chunk.Source.Layout.Rate) * chunk.Source.Layout.Channels.Count;
            if (chunk.ArrivedAt - _watchedAt > WatchSeconds || length is not (>= 1 and <= MaxValues))
            {
                _source = null;
                return;
            }

            if (!ReferenceEquals(chunk.Source, _source))
            {
                (_source, _written, _ring) = (chunk.Source, 0, _ring.Length == length ? _ring : new double[(int)length]);
            }

            for (var rest = chunk.Values; !rest.IsEmpty;)
            {
                var free = _ring.AsSpan((int)(_written % _ring.Length));
                var count = Math.Min(free.Length, rest.Length);
                rest[..count].CopyTo(free);
                rest = rest[count..];
                _written += count;
            }

            _heardAt = chunk.ArrivedAt;
        }
    }

    private Connected? Copy()
    {
        lock (_ringGate)
        {
            _watchedAt = _amplifier.Now;
            if (_source is null || _written < _ring.Length || _watchedAt - _heardAt > CapView.Seconds)
            {
                return null;
            }

            var oldest = (int)(_written % _ring.Length);
            _copy = _copy.Length == _ring.Length ? _copy : new double[_ring.Length];
            _ring.AsSpan(oldest).CopyTo(_copy);
            _ring.AsSpan(0, oldest).CopyTo(_copy.AsSpan(_ring.Length - oldest));
            return _source;
        }
    }

    private CapView? ViewOf(Connected source)
    {
        var settings = _amplifier.Model?.Content.Settings;
        if (!ReferenceEquals(source, _cap.Source) || settings != _cap.Settings)
        {
            try
            {
                _cap = (source, settings, new CapView(source.Layout, settings ?? new()));
            }
            catch (InputException)
            {
                // Such a stream cannot be decoded either, and the status says why.
                _cap = (source, settings, null);
            }
        }

        return _cap.View;
    }

    private ScalpView Describe(CapView cap)
    {
        var ((electrodes, links), places) = (cap.Look(_copy), ScalpMap.Places(cap.Labels));
        return new(
            [.. cap.Labels.Zip(electrodes, (label, found) =>
                new ElectrodeView(label, places[label].X, places[label].Y, found.State, found.Amplitude))],
            links);
    }
}
