using OnlineBci.Core.Settings;
using OnlineBci.Sessions.Pipeline;

namespace OnlineBci.Sessions.Sinks;

/// <summary>How the cap looks: the finding for each label, and the strongest links between them.</summary>
[Experimental("OBCI001")]
public sealed record ScalpView(IReadOnlyList<string> Labels, IReadOnlyList<ElectrodeFinding> Electrodes, IReadOnlyList<GraphLink> Links);

/// <summary>Keeps the last seconds of EEG while someone watches. The looking is done on the watcher's thread.</summary>
internal sealed class ScalpMonitor(ILslBackend lsl) : ISessionSink
{
    // Nobody is watching if nobody has looked for this long.
    private const double WatchSeconds = 5;

    // Several watchers share one view of this age.
    private const double FreshSeconds = 0.25;

    // 32 MB. A sender may claim any rate.
    private const int MaxValues = 4 << 20;

    private static readonly ScalpView Nothing = new([], [], []);

    // Shared with the deciding thread, and held only to copy.
    private readonly Lock _ringGate = new();
    private StreamOpened? _source;
    private Model? _model;
    private double[] _ring = [];
    private long _written;
    private double _heardAt;
    private double _watchedAt = double.NegativeInfinity;

    // Shared among watchers.
    private readonly Lock _viewGate = new();
    private (StreamOpened? Source, DecoderSettings? Settings, CapView? View) _cap;
    private double[] _copy = [];
    private ScalpView _view = Nothing;

    /// <summary>How the cap looks now. It is empty for the first seconds of watching.</summary>
    public ScalpView Look()
    {
        lock (_viewGate)
        {
            if (lsl.Now - _watchedAt > FreshSeconds)
            {
                _view = Copy() is { } source && ViewOf(source) is { } cap && cap.Look(_copy) is var (electrodes, links)
                    ? new(cap.Labels, electrodes, links)
                    : Nothing;
            }

            return _view;
        }
    }

    public void Write(SessionEvent e)
    {
        _model = (e as ModelChanged)?.Model ?? _model;
        if (e is not SampleChunk chunk)
        {
            return;
        }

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
                _source = chunk.Source;
                _ring = _ring.Length == length ? _ring : new double[(int)length];
                _written = 0;
            }

            for (var rest = chunk.Values.Span; !rest.IsEmpty;)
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

    private StreamOpened? Copy()
    {
        lock (_ringGate)
        {
            _watchedAt = lsl.Now;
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

    private CapView? ViewOf(StreamOpened source)
    {
        var settings = _model?.Settings;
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
}
