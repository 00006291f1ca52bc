using OnlineBci.Core;
using OnlineBci.Core.Signals;

namespace OnlineBci.Recordings.Export;

/// <summary>A moment as the last sample that is not later, or else the first of all, and the seconds since that.</summary>
internal readonly record struct Place(long Sample, double Offset);

/// <summary>The finite values of a channel.</summary>
internal record struct ValueRange(double Least, double Most, bool IsWhole);

/// <summary>A signal and its cues, with what a first reading found and a writer must know before it starts.</summary>
internal sealed class ExportSource
{
    private readonly Recording _recording;
    private readonly CancellationToken _stop;
    private readonly Dictionary<double, Place> _places = [];

    /// <summary>Reads the signal, and finds the places of its cues and of the further <paramref name="moments"/>.</summary>
    public ExportSource(Recording recording, RecordedSignal signal, IEnumerable<double> moments, CancellationToken stop)
    {
        _recording = recording;
        _stop = stop;
        Signal = signal;
        Ranges = [.. signal.Layout.Channels.Select(_ => new ValueRange(double.PositiveInfinity, double.NegativeInfinity, IsWhole: true))];
        Timeline = Survey(new(recording.Cues.Select(cue => cue.Time).Concat(moments).Order()));
    }

    public RecordedSignal Signal { get; }

    /// <summary>The samples at exactly the nominal rate, from 0 s, with gaps of their true length.</summary>
    public Timeline Timeline { get; }

    /// <summary>The time of the first sample on the recording's clock.</summary>
    public double Origin { get; private set; }

    public ValueRange[] Ranges { get; }

    /// <summary>The values that are NaN, infinite or beyond single precision.</summary>
    public long Missing { get; private set; }

    /// <summary>Whether single precision holds every value exactly.</summary>
    public bool FitsSingle { get; private set; } = true;

    /// <summary>What the new file does not keep.</summary>
    public List<string> Losses { get; } = [];

    public static bool IsMissing(double value) => !float.IsFinite((float)value);

    public Place PlaceOf(double time) => _places[time];

    /// <summary>The samples that the first reading found, even if the file has grown since.</summary>
    public IEnumerable<SampleBlock> Read()
    {
        var left = Timeline.Samples;
        foreach (var block in Blocks().TakeWhile(_ => left > 0))
        {
            var count = (int)Math.Min(left, block.Times.Length);
            left -= count;
            yield return block with { Values = block.Values[..(count * Ranges.Length)], Times = block.Times[..count] };
        }
    }

    /// <summary>The cues, without those that a reader will find again on a trigger channel among <paramref name="written"/>.</summary>
    public List<Cue> CuesBeside(SignalLayout written)
    {
        var triggers = written.ChannelsOf(ChannelKind.Trigger).Select(i => Signal.Layout.Channels[i].Label).ToHashSet();
        var listed = _recording.Markers.ToHashSet();
        return [.. _recording.Cues.Where(cue => listed.Contains(cue) || cue.Source is null || !triggers.Contains(cue.Source.Name))];
    }

    /// <summary>Notes what a format without stamps and channel types loses, or refuses a signal that needs stamps.</summary>
    public void CompareWith(SignalLayout written)
    {
        if (written.Rate <= 0)
        {
            throw new InputException($"The signal {Signal} has no regular rate, which only XDF can hold. Write an .xdf file.");
        }

        var names = Signal.Layout.ChannelNames();
        var kinds = Signal.Layout.Kinds();
        Note("These channels get another name", names.Where((name, i) => written.Channels[i].Label != name));
        Note(
            "The format has no channel types or bad marks, so these channels will be taken for what their names suggest",
            written.Kinds().Index().Where(kind => kind.Item != kinds[kind.Index]).Select(kind => names[kind.Index]));
    }

    /// <summary>Notes a loss, if any channels or cues suffer it.</summary>
    public void Note(string loss, IEnumerable<string> names)
    {
        const int MostNamed = 10;
        if (names.Distinct().ToList() is [_, ..] all)
        {
            Losses.Add($"{loss}: {string.Join(", ", all.Take(MostNamed))}{(all.Count > MostNamed ? " and more" : "")}.");
        }
    }

    private IEnumerable<SampleBlock> Blocks() => Signal.Read().Where(block =>
    {
        _stop.ThrowIfCancellationRequested();
        return !block.Times.IsEmpty;
    });

    private Timeline Survey(Queue<double> moments)
    {
        var rate = Signal.Layout.Rate;
        List<Segment> segments = [new(0, 0)];
        var samples = 0L;
        var last = 0.0;
        void PlaceBefore(double time)
        {
            while (moments.TryPeek(out var moment) && moment < time)
            {
                _places[moments.Dequeue()] = new(samples - 1, moment - last);
            }
        }

        foreach (var block in Blocks())
        {
            if (samples == 0)
            {
                Origin = block.Times.Span[0];
            }
            else if (block.AfterGap && rate > 0)
            {
                var before = segments[^1].Time + ((samples - 1 - segments[^1].First) / rate);
                segments.Add(new(samples, before + Math.Max(block.Times.Span[0] - last, 1 / rate)));
            }

            foreach (var time in block.Times.Span)
            {
                if (samples > 0)
                {
                    PlaceBefore(time);
                }

                last = time;
                samples++;
            }

            Measure(block.Values.Span);
        }

        PlaceBefore(double.PositiveInfinity);
        return samples > 0
            ? new(rate, samples, segments)
            : throw new InputException($"The signal {Signal} has no samples. Name another with --stream.");
    }

    private void Measure(ReadOnlySpan<double> values)
    {
        for (var i = 0; i < values.Length; i++)
        {
            var value = values[i];
            FitsSingle &= value.Equals((float)value);
            if (IsMissing(value))
            {
                Missing++;
                continue;
            }

            ref var range = ref Ranges[i % Ranges.Length];
            range = new(Math.Min(range.Least, value), Math.Max(range.Most, value), range.IsWhole && double.IsInteger(value));
        }
    }
}
