using OnlineBci.Core;
using OnlineBci.Core.Signals;

namespace OnlineBci.Recordings.Text;

/// <summary>Reads delimited text with a row for each sample. Times are seconds from the first sample.</summary>
internal sealed class DelimitedReader(string path, long length, TableShape shape, Columns columns, List<string> warnings)
{
    // Above Unix time in nanoseconds, and small enough that sums stay finite.
    private const double MaxStamp = 1e20;
    private const double Day = TimeSpan.SecondsPerDay;

    private readonly List<(long Row, int Marker, string Label)> _marks = [];
    private readonly List<(long Row, Cue FromRow)> _events = [];
    private readonly GapFinder _stamps = new();
    private readonly string _fullPath = Path.GetFullPath(path);
    private long _rows;

    public static RecordingFormat Format { get; } =
        new("CSV with a row for each sample", [".csv", ".tsv", ".txt"], _ => true, source => Open(source.Path, source.Options.Rate))
        {
            SharesExtensions = true,
        };

    /// <summary>Checks every row and finds the cues and gaps. Gives null if the file is no table of numbers.</summary>
    private static Recording? Open(string path, double? rate)
    {
        if (rate is not (null or (> 0 and <= TextTimeline.MaxRate)))
        {
            throw new InputException(FormattableString.Invariant($"{rate} is no sampling rate. Give --rate in Hz, such as 250."));
        }

        using var lines = TextLines.Open(path);
        var warnings = new List<string>();
        return TableShape.OfNumbers(lines) switch
        {
            null => null,
            { Header.Length: > Row.MaxColumns } => throw new InputException(
                $"'{path}' has more than {Row.MaxColumns} columns. Save it with a row for each sample and a column for each channel."),
            { Header: [var first, ..] } when first.Equals("onset", StringComparison.OrdinalIgnoreCase) => throw new InputException(
                $"'{path}' lists events and is not a recording. Name the recording, and give this file with --events."),
            var shape => new DelimitedReader(path, lines.Length, shape with { Sample = [] }, new(shape, warnings), warnings).Load(rate),
        };
    }

    private Recording Load(double? rate)
    {
        if (columns.Channels.Count > 0)
        {
            Scan();
        }

        if (_rows == 0)
        {
            throw new InputException($"'{path}' holds no samples. Export it with a row for each sample and a column for each channel.");
        }

        var timeline = TextTimeline.Of(path, columns, _stamps, _rows, rate, warnings);
        var layout = new SignalLayout([.. columns.Channels.Select(column => column.Channel)], timeline.Rate);
        var blocks = timeline.Read(columns.Channels.Count, () => new Table(TextLines.Open(_fullPath, length), shape), Start);
        var signal = new RecordedSignal(Path.GetFileNameWithoutExtension(path), type: null, layout, () => blocks);

        // The same code in two columns is two cues.
        var several = _marks.Exists(mark => mark.Marker != _marks[0].Marker);
        var cues = _marks.Select(mark =>
            new Cue(timeline.TimeOf(mark.Row), several ? $"{columns.Markers[mark.Marker].Name}/{mark.Label}" : mark.Label));
        var events = _events.Select(one => one.FromRow with { Time = timeline.TimeOf(one.Row) + one.FromRow.Time });
        return new Recording(path, [signal], cues.Concat(events), warnings);
    }

    private void Scan()
    {
        using var table = new Table(TextLines.Open(path, length), shape);
        var values = new double[columns.Channels.Count];
        var markers = new (string Cell, string Label)[columns.Markers.Count];
        for (var stamp = double.NaN; table.MoveNext(); _rows++)
        {
            try
            {
                ReadValues(table, values);
                stamp = columns.Time < 0 ? stamp : ReadStamp(table, stamp);
                ReadEvents(table, stamp);
            }
            catch (InputException) when (table.MayBeCut && _rows > 0)
            {
                warnings.Add($"The file ends inside line {table.Line}, which is left out.");
                break;
            }

            if (columns.Time >= 0)
            {
                _stamps.Add(stamp);
            }

            ReadMarkers(table, markers);
            if (_stamps.Runs.Count > GapFinder.MaxRuns)
            {
                throw table.Fault($"the times jump more than {GapFinder.MaxRuns} times. Remove the time column and give --rate");
            }
        }

        table.Finish(warnings);
        _stamps.Finish();
    }

    private void ReadValues(Table table, Span<double> values)
    {
        table.CheckWidth(columns.Needed);
        for (var c = 0; c < columns.Channels.Count; c++)
        {
            values[c] = table.Number(columns.Channels[c].Column);
        }
    }

    private double ReadStamp(Table table, double previous)
    {
        var stamp = columns.HasDates ? Cell.Seconds(table.Row[columns.Time]) ?? double.NaN : table.Number(columns.Time);
        if (!(Math.Abs(stamp) < MaxStamp))
        {
            throw table.Fault(columns.Time,
                "is no time. Write seconds or dates like 2024-01-31T09:30:00.004, or remove the column and give --rate");
        }

        // A time of day starts again at midnight.
        return columns.HasDates && stamp < Day && previous > stamp ? stamp + (Day * Math.Round((previous - stamp) / Day)) : stamp;
    }

    // An event has a date of its own, which may lie between two samples or in an earlier row.
    private void ReadEvents(Table table, double stamp)
    {
        foreach (var (label, date, duration) in columns.Events?.Read(table) ?? [])
        {
            _events.Add((_rows, new(double.IsNaN(date - stamp) ? 0 : date - stamp, label, Math.Max(0, duration))));
        }

        if (_events.Count > Table.MaxCues)
        {
            throw table.Fault($"there are more than {Table.MaxCues} events. Split the recording");
        }
    }

    // A code may be held for many rows, so only a change is a cue.
    private void ReadMarkers(Table table, (string Cell, string Label)[] last)
    {
        for (var m = 0; m < last.Length; m++)
        {
            var cell = table.Row[columns.Markers[m].Column];
            if (cell.SequenceEqual(last[m].Cell))
            {
                continue;
            }

            var label = Cell.IsMissing(cell) ? "" : table.Label(columns.Markers[m].Column);
            if (label is not ("" or "0" or "-1") && label != last[m].Label)
            {
                _marks.Add((_rows, m, label));
            }

            last[m] = (cell.ToString(), label);
            if (_marks.Count > Table.MaxCues)
            {
                throw table.Fault(columns.Markers[m].Column,
                    $"is past the limit of {Table.MaxCues} cues. If the column is a signal, rename it");
            }
        }
    }

    private NextSamples Start(Table table) => values =>
    {
        for (; !values.IsEmpty; values = values[columns.Channels.Count..])
        {
            ReadValues(table.MoveNext() ? table : throw table.Fault("the file has changed. Open it again"), values);
        }
    };
}
