using System.Diagnostics.CodeAnalysis;
using OnlineBci.Core.Signals;

namespace OnlineBci.Recordings;

/// <summary>A channel's figures over its finite values: in µV if it is a voltage, else as stored. Null where there are none.</summary>
/// <remarks><c>Kind</c> is a lower-case name, such as <c>eeg</c>. <c>Missing</c> counts the values that are not finite.</remarks>
[Experimental("OBCI001")]
public sealed record ChannelSummary(string Label, string Kind, string Unit, double? Mean, double? Deviation, long Missing);

/// <summary>What one pass over a signal finds.</summary>
[Experimental("OBCI001")]
public sealed class SignalSummary
{
    private readonly Moments[] _moments;
    private readonly TriggerCues _triggers;
    private double _first, _last;

    /// <summary>Reads the whole signal.</summary>
    public SignalSummary(RecordedSignal signal)
    {
        Signal = signal;
        _triggers = new(signal.Layout, signal.StateCues);
        _moments = new Moments[signal.Layout.Channels.Count];
        foreach (var block in signal.Read().Where(block => !block.Times.IsEmpty))
        {
            Take(block);
            _triggers.Take(block);
        }

        Channels =
            [.. signal.Layout.Channels.Zip(signal.Layout.Kinds(), _moments).Select(one => Summarise(one.First, one.Second, one.Third))];
    }

    /// <summary>The signal that was read.</summary>
    public RecordedSignal Signal { get; }

    /// <summary>The codes of its trigger channels.</summary>
    public IEnumerable<Cue> Triggers => _triggers.Cues;

    /// <summary>The channels with values that are not numbers, and the trigger channels that give no cues.</summary>
    public IEnumerable<string> Warnings => Channels
        .Where(channel => channel.Missing > 0)
        .Select(channel => $"Channel '{channel.Label}' has {channel.Missing} values that are not numbers; its figures leave them out.")
        .Concat(_triggers.Warnings);

    /// <summary>The figures of each channel, in the signal's order.</summary>
    public IReadOnlyList<ChannelSummary> Channels { get; }

    /// <summary>The samples that are there; gaps add none.</summary>
    public long Samples { get; private set; }

    /// <summary>How often samples are missing.</summary>
    public long Gaps { get; private set; }

    /// <summary>From the first sample to the end of the last, gaps included.</summary>
    public double Seconds => Samples == 0 ? 0 : _last - _first + (Signal.Layout.Rate > 0 ? 1 / Signal.Layout.Rate : 0);

    private void Take(SampleBlock block)
    {
        _first = Samples == 0 ? block.Times.Span[0] : _first;
        _last = block.Times.Span[^1];
        Gaps += block.AfterGap && Samples > 0 ? 1 : 0;
        Samples += block.Times.Length;
        for (var values = block.Values.Span; !values.IsEmpty; values = values[_moments.Length..])
        {
            for (var c = 0; c < _moments.Length; c++)
            {
                _moments[c].Add(values[c]);
            }
        }
    }

    private ChannelSummary Summarise(SignalChannel channel, ChannelKind measures, Moments moments)
    {
        var kind = measures.ToString().ToLowerInvariant();
        var scale = VoltageUnit.ToMicrovolts(channel.Unit);
        double? Scaled(double value) => value * (scale ?? 1) is var scaled && double.IsFinite(scaled) ? scaled : null;

        var unit = scale is null ? channel.Unit : "µV";
        return new(channel.Label, kind, unit, Scaled(moments.Mean), Scaled(moments.Deviation), Samples - moments.Count);
    }

    /// <summary>Sums are taken around the first value, so that a large offset does not swallow a small spread.</summary>
    private struct Moments
    {
        private double _origin, _sum, _squares;

        public long Count { get; private set; }

        public readonly double Mean => _origin + (_sum / Count);

        public readonly double Deviation => Math.Sqrt(Math.Max(0, (_squares / Count) - Math.Pow(_sum / Count, 2)));

        public void Add(double value)
        {
            if (double.IsFinite(value))
            {
                _origin = Count++ == 0 ? value : _origin;
                _sum += value - _origin;
                _squares += (value - _origin) * (value - _origin);
            }
        }
    }
}
