using OnlineBci.Core;
using OnlineBci.Core.Signals;

namespace OnlineBci.Recordings.Text;

/// <summary>Reads delimited text with a row for each sample. Times are seconds from the first sample.</summary>
internal sealed class DelimitedReader
{
    private const int MaxBlockValues = 1 << 14;
    private const double Day = 86_400;

    private readonly List<string> _warnings = [];
    private readonly List<(long Row, int Marker, string Label)> _marks = [];
    private readonly StampRuns _stamps = new();
    private readonly string _path;
    private readonly long _length;
    private readonly TableShape _shape;
    private readonly Columns _columns;
    private long _rows;

    private DelimitedReader(string path, long length, TableShape shape)
    {
        _columns = new(shape, _warnings);
        (_path, _length, _shape) = (Path.GetFullPath(path), length, shape with { Sample = [] });
    }

    public static RecordingFormat Format { get; } =
        new("CSV with a row for each sample", [".csv", ".tsv", ".txt"], _ => true, source => Open(source.Path, source.Options.Rate))
        {
            SharesExtensions = true,
        };

    /// <summary>Checks every row and finds the cues and gaps. Gives null if the file is no table of numbers.</summary>
    private static Recording? Open(string path, double? rate)
    {
        if (rate is not (null or (> 0 and <= 1e6)))
        {
            throw new InputException(FormattableString.Invariant($"{rate} is no sampling rate. Give --rate in Hz, such as 250."));
        }

        using var lines = TextLines.Open(path);
        return TableShape.OfNumbers(lines) switch
        {
            null => null,
            { Header.Length: > Row.MaxColumns } => throw new InputException(
                $"'{path}' has more than {Row.MaxColumns} columns. Save it with a row for each sample and a column for each channel."),
            { Header: [var first, ..] } when first.Equals("onset", StringComparison.OrdinalIgnoreCase) => throw new InputException(
                $"'{path}' lists events and is not a recording. Name the recording, and give this file with --events."),
            var shape => new DelimitedReader(path, lines.Length, shape).Load(path, rate),
        };
    }

    private Recording Load(string path, double? rate)
    {
        if (_columns.Channels.Count > 0)
        {
            Scan(path);
        }

        if (_rows == 0)
        {
            throw new InputException($"'{path}' holds no samples. Export it with a row for each sample and a column for each channel.");
        }

        var timeline = TextTimeline.Of(path, _columns, _stamps, rate, _warnings);
        var layout = new SignalLayout([.. _columns.Channels.Select(column => column.Channel)], timeline.Rate);
        var type = layout.Channels.Any(channel => ChannelKinds.Of(channel) == ChannelKind.Eeg) ? "EEG" : "Misc";
        var signal = new RecordedSignal(Path.GetFileNameWithoutExtension(path), type, layout, () => ReadBlocks(timeline));

        // The same code in two columns is two cues.
        var several = _marks.Exists(mark => mark.Marker != _marks[0].Marker);
        var cues = _marks.Select(mark =>
            new Cue(timeline.TimeOf(mark.Row), several ? $"{_columns.Markers[mark.Marker].Name}/{mark.Label}" : mark.Label));
        return new Recording(path, [signal], cues, _warnings);
    }

    private void Scan(string path)
    {
        using var table = new Table(TextLines.Open(path, _length), _shape);
        var values = new double[_columns.Channels.Count];
        var markers = new (string Cell, string Label)[_columns.Markers.Count];
        for (var stamp = double.NaN; table.MoveNext(); _rows++)
        {
            try
            {
                ReadValues(table, values);
                stamp = _columns.Time < 0 ? stamp : ReadStamp(table, stamp);
            }
            catch (InputException) when (table.MayBeCut && _rows > 0)
            {
                _warnings.Add($"The file ends inside line {table.Line}, which is left out.");
                break;
            }

            if (_columns.Time >= 0)
            {
                _stamps.Add(stamp);
            }

            ReadMarkers(table, markers);
            if (_stamps.Runs.Count > StampRuns.MaxRuns)
            {
                throw table.Fault($"the times jump more than {StampRuns.MaxRuns} times. Remove the time column and give --rate");
            }
        }

        table.Finish(_warnings);
        _stamps.Finish();
    }

    private void ReadValues(Table table, Span<double> values)
    {
        table.CheckWidth(_columns.Needed);
        for (var c = 0; c < _columns.Channels.Count; c++)
        {
            values[c] = table.Number(_columns.Channels[c].Column);
        }
    }

    private double ReadStamp(Table table, double previous)
    {
        var stamp = _columns.HasDates ? Cell.Seconds(table.Row[_columns.Time]) ?? double.NaN : table.Number(_columns.Time);
        if (!(Math.Abs(stamp) < 1e20))
        {
            throw table.Fault(_columns.Time,
                "is no time. Write seconds or dates like 2024-01-31T09:30:00.004, or remove the column and give --rate");
        }

        // A time of day starts again at midnight.
        return _columns.HasDates && stamp < Day && previous > stamp ? stamp + (Day * Math.Round((previous - stamp) / Day)) : stamp;
    }

    // A code may be held for many rows, so only a change is a cue.
    private void ReadMarkers(Table table, (string Cell, string Label)[] last)
    {
        for (var m = 0; m < last.Length; m++)
        {
            var cell = table.Row[_columns.Markers[m].Column];
            if (cell.SequenceEqual(last[m].Cell))
            {
                continue;
            }

            var label = Cell.IsMissing(cell) ? "" : table.Label(_columns.Markers[m].Column);
            if (label is not ("" or "0" or "-1") && label != last[m].Label)
            {
                _marks.Add((_rows, m, label));
            }

            last[m] = (cell.ToString(), label);
            if (_marks.Count > Table.MaxCues)
            {
                throw table.Fault(_columns.Markers[m].Column,
                    $"is past the limit of {Table.MaxCues} cues. If the column is a signal, rename it");
            }
        }
    }

    private IEnumerable<SampleBlock> ReadBlocks(TextTimeline timeline)
    {
        using var table = new Table(TextLines.Open(_path, _length), _shape);
        var width = _columns.Channels.Count;
        var (values, times) = (new double[MaxBlockValues], new double[MaxBlockValues / width]);
        foreach (var (index, run) in timeline.Runs.Index())
        {
            var length = (index + 1 < timeline.Runs.Count ? timeline.Runs[index + 1].Row : _rows) - run.Row;
            for (var done = 0L; done < length; done += times.Length)
            {
                var count = (int)Math.Min(times.Length, length - done);
                for (var i = 0; i < count; i++)
                {
                    ReadValues(table.MoveNext()
                        ? table : throw table.Fault("the file has changed. Open it again"), values.AsSpan(i * width));
                    times[i] = run.Time + ((done + i) / timeline.Rate);
                }

                yield return new(values.AsMemory(0, count * width), times.AsMemory(0, count), index > 0 && done == 0);
            }
        }
    }
}
