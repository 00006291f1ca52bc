using OnlineBci.Core.Preprocessing;
using OnlineBci.Sessions.Sinks;

namespace OnlineBci.Sessions.Live;

/// <summary>One screen's view of a session's EEG. All its work is done on the thread that reads it, so it delays no decision.</summary>
[Experimental("OBCI001")]
public sealed class SignalView : IDisposable
{
    private readonly SignalHistory _history;
    private readonly SignalViewSettings _settings;
    private Action? _leave;
    private UnitWatch? _unit;
    private TraceReader? _traces;
    private string[] _keys = [];
    private long _nextFlag;

    internal SignalView(SignalHistory history, SignalViewSettings settings, Action leave)
    {
        _history = history;
        _settings = settings;
        _leave = leave;
    }

    /// <summary>What there is to draw since the last call. It is worked out piece by piece, as it is taken.</summary>
    public IEnumerable<SignalUpdate> Read()
    {
        var ring = _history.Samples;
        var isNewStream = ring != _unit?.Ring;
        _unit = isNewStream ? new(ring!) : _unit;
        if (_unit is not null && (_unit.HasChanged() | isNewStream))
        {
            yield return Start(_unit.Ring, _unit.Scale);
        }

        foreach (var update in _traces?.Read() ?? [])
        {
            yield return update;
        }

        foreach (var flag in _history.Flags.Where(flag => flag.Number >= _nextFlag && double.IsFinite(flag.End)))
        {
            _nextFlag = flag.Number + 1;
            int[] repaired = [.. flag.Repaired.Select(label => Array.IndexOf(_keys, ChannelLabels.Key(label))).Where(at => at >= 0)];
            yield return new FlagUpdate(flag.Start, flag.End, (int)flag.Quality, repaired);
        }
    }

    /// <summary>Stops watching. When the last view goes, the session keeps no more samples.</summary>
    public void Dispose() => Interlocked.Exchange(ref _leave, null)?.Invoke();

    private StreamUpdate Start(SampleRing ring, double unitScale)
    {
        var layout = ring.Source.Layout;
        var labels = layout.ChannelNames();
        var problem = ring.Capacity > 0
            ? null
            : $"{labels.Length} channels at {layout.Rate} Hz cannot be shown. Set the amplifier to a lower, regular rate.";
        int[] shown = [.. _settings.Channels.Where(channel => channel < labels.Length && problem is null)];
        _traces = shown is [] ? null : new(ring, shown, _settings, unitScale);
        _keys = [.. labels.Select(ChannelLabels.Key)];
        _nextFlag = 0;
        var channels = labels.Zip(layout.Kinds(), (label, kind) => new ChannelName(label, ChannelLabels.Display(label), kind));
        return new(channels, shown, double.IsFinite(layout.Rate) ? layout.Rate : 0, unitScale, problem);
    }

    /// <summary>Checks the declared unit on each new second of a ring.</summary>
    private sealed class UnitWatch(SampleRing ring)
    {
        private readonly DisplayUnit _unit = new(ring.Source.Layout);
        private readonly int[] _all = [.. Enumerable.Range(0, ring.Source.Layout.Channels.Count)];
        private readonly double[] _stamps = new double[ring.Capacity > 0 ? (int)ring.Source.Layout.Rate : 0];
        private double[]? _values;
        private long _seen;

        public SampleRing Ring => ring;

        public double Scale => _unit.Scale;

        public bool HasChanged()
        {
            var before = Scale;
            if (_stamps.Length > 0 && ring.Written - _seen >= _stamps.Length)
            {
                _seen = ring.Written;
                _values ??= new double[_stamps.Length * _all.Length];
                if (ring.TryRead(_seen - _stamps.Length, _all, _values, _stamps))
                {
                    _unit.Observe(_values);
                }
            }

            return Scale != before;
        }
    }
}
