using System.Buffers.Binary;
using System.Text;
using OnlineBci.Core;
using OnlineBci.Core.Signals;
using static System.FormattableString;

namespace OnlineBci.Recordings.Export;

/// <summary>
/// Writes EDF+C. MNE joins the records of EDF+D without their gaps, which puts later cues on the wrong samples;
/// so gaps are filled, and marked as MNE marks the skips of a FIF file.
/// </summary>
internal sealed class EdfExport
{
    private const string Filled = "BAD_ACQ_SKIP";
    private const int MaxChannels = 9998;
    private const int LabelWidth = 16;
    private const int StampBytes = 24;
    private const double MaxFilledSeconds = 3600;

    private readonly ExportSource _source;
    private readonly SignalLayout _layout;
    private readonly EdfScale[] _scales;

    // Its "times" are sample numbers in the new file.
    private readonly Timeline _positions;
    private readonly EdfRecordSize _size;
    private readonly long _records;
    private readonly Queue<byte[]> _annotations;
    private readonly int _annotationBytes;

    public EdfExport(ExportSource source)
    {
        _source = source;
        var layout = source.Signal.Layout;
        _scales = [.. layout.Channels.Zip(source.Ranges, (channel, range) => new EdfScale(channel, range))];
        _layout = layout with
        {
            Channels = [.. layout.ChannelNames().Zip(
                _scales, (name, scale) => new SignalChannel(Ascii(name, LabelWidth), Ascii(scale.Unit, EdfScale.FieldWidth)))],
        };
        source.CompareWith(_layout);
        var timeline = source.Timeline;
        var recorded = timeline.Samples / timeline.Rate;
        if (_scales.Length > MaxChannels || timeline.TimeOf(timeline.Samples) - recorded > Math.Max(MaxFilledSeconds, recorded))
        {
            throw new InputException(
                $"EDF takes up to {MaxChannels} channels, and gaps of up to an hour or the recording's length. Write .xdf or .vhdr.");
        }

        _positions = new(1, timeline.Samples, timeline.Segments.ConvertAll(s => s with { Time = Math.Round(s.Time * timeline.Rate) }));
        var samples = (long)_positions.TimeOf(timeline.Samples);
        var cues = source.CuesBeside(_layout);
        source.Note("Control characters in these cues become spaces", cues.Select(cue => cue.Label).Where(text => text != Plain(text)));
        _size = EdfRecordSize.Choose(layout.Rate, samples, _scales.Length, cues.Select(cue => Encode(cue).Length).DefaultIfEmpty().Max());
        _records = (samples + _size.Samples - 1) / _size.Samples;
        var fills = Fills().ToList();
        _annotations = new(cues.Select(cue => cue with { Time = TimeOf(cue.Time) }).Concat(fills).OrderBy(cue => cue.Time).Select(Encode));

        // With room for the longest beside an even share, filling the records in turn leaves none over.
        var share = _annotations.Sum(bytes => (long)bytes.Length) / _records;
        _annotationBytes = (int)(StampBytes + share + _annotations.Select(bytes => bytes.Length).DefaultIfEmpty().Max() + 2) & ~1;
        NoteLosses(fills);
    }

    /// <returns>What turns a time of the source into seconds from the new file's first sample.</returns>
    public Func<double, double> Write(Stream file)
    {
        file.Write(Encoding.ASCII.GetBytes(Header()));
        var width = _scales.Length;
        var held = Array.ConvertAll(_scales, scale => scale.Digital(0));
        var record = new byte[(width * _size.Samples * sizeof(short)) + _annotationBytes];
        var written = 0L;
        void HoldUntil(long end)
        {
            for (; written < end; written++)
            {
                var (number, index) = Math.DivRem(written, _size.Samples);
                for (var c = 0; c < width; c++)
                {
                    BinaryPrimitives.WriteInt16LittleEndian(record.AsSpan(((c * _size.Samples) + (int)index) * sizeof(short)), held[c]);
                }

                if (index == _size.Samples - 1)
                {
                    Annotate(record.AsSpan(^_annotationBytes), number);
                    file.Write(record);
                }
            }
        }

        var read = 0L;
        foreach (var block in _source.Read())
        {
            HoldUntil((long)_positions.TimeOf(read));
            read += block.Times.Length;
            for (var values = block.Values.Span; !values.IsEmpty; values = values[width..])
            {
                for (var c = 0; c < width; c++)
                {
                    held[c] = ExportSource.IsMissing(values[c]) ? held[c] : _scales[c].Digital(values[c]);
                }

                HoldUntil(written + 1);
            }
        }

        HoldUntil(_records * _size.Samples);
        return TimeOf;
    }

    private static string Ascii(string text, int width) =>
        string.Concat(text.Take(width).Select(c => c is >= ' ' and <= '~' ? c : c is 'µ' or 'μ' ? 'u' : '_'));

    private static string Plain(string text) => string.Concat(text.Select(c => c < ' ' ? ' ' : c));

    private static byte[] Encode(Cue cue) => Encoding.UTF8.GetBytes(Invariant($"{cue.Time:+0.#######;-0.#######;+0}")
        + (cue.Duration > 0 ? Invariant($"\u0015{cue.Duration:0.#######}") : "") + $"\u0014{Plain(cue.Label)}\u0014\0");

    private double TimeOf(double time) => (_positions.TimeOf(_source.PlaceOf(time).Sample) / _size.Rate) + _source.PlaceOf(time).Offset;

    // The gaps, and the rest of the last record.
    private IEnumerable<Cue> Fills() =>
        from next in _positions.Segments.Skip(1).Append(new(_positions.Samples, _records * _size.Samples))
        let start = _positions.TimeOf(next.First - 1) + 1
        where next.Time > start || next.First < _positions.Samples
        select new Cue(start / _size.Rate, Filled, (next.Time - start) / _size.Rate);

    private void NoteLosses(List<Cue> fills)
    {
        var labels = _layout.ChannelNames();
        _source.Note("Only the low 16 bits are kept of", labels.Where((_, c) => _scales[c].DropsHighBits));
        if (_scales.Index().Where(scale => !scale.Item.IsExact).OrderBy(scale => scale.Item.Step).ToList() is [.., var coarsest])
        {
            var error = Invariant($"{coarsest.Item.Step / 2:G2} {coarsest.Item.Unit}").TrimEnd();
            _source.Losses.Add($"EDF has 16 bits, so values are rounded, by up to {error} in '{labels[coarsest.Index]}'.");
        }

        if (fills.Count > 0)
        {
            _source.Losses.Add(Invariant(
                $"{fills.Sum(fill => fill.Duration):0.###} s in gaps or in the last record repeat the sample before, marked {Filled}."));
        }

        if (_source.Missing > 0)
        {
            _source.Losses.Add($"EDF has no missing values, so {_source.Missing} of them repeat the value before.");
        }

        if (Math.Abs((_size.Rate / _layout.Rate) - 1) > 1e-9)
        {
            _source.Losses.Add(Invariant($"The rate of {_layout.Rate} Hz becomes {_size.Rate} Hz."));
        }
    }

    private void Annotate(Span<byte> room, long record)
    {
        room.Clear();
        room = room[Encoding.ASCII.GetBytes(Invariant($"+{record * (decimal)_size.Seconds}\u0014\u0014\0"), room)..];
        while (_annotations.TryPeek(out var next) && next.Length <= room.Length)
        {
            _annotations.Dequeue().CopyTo(room);
            room = room[next.Length..];
        }
    }

    // The fields and their widths are those of the specification, with its way to say that the patient and the date are unknown.
    private string Header()
    {
        const int PartBytes = 256;
        var header = new StringBuilder();
        void Field(int width, object value) => header.Append(Invariant($"{value}").PadRight(width));
        void Each(int width, Func<int, object> ofChannel, object ofAnnotations)
        {
            for (var c = 0; c <= _scales.Length; c++)
            {
                Field(width, c < _scales.Length ? ofChannel(c) : ofAnnotations);
            }
        }

        Field(8, 0);
        Field(80, "X X X X");
        Field(80, "Startdate X X X X");
        Field(8, "01.01.85");
        Field(8, "00.00.00");
        Field(8, PartBytes * (_scales.Length + 2));
        Field(44, "EDF+C");
        Field(8, _records);
        Field(8, (decimal)_size.Seconds);
        Field(4, _scales.Length + 1);
        Each(LabelWidth, c => _layout.Channels[c].Label, "EDF Annotations");
        Each(80, _ => "", "");
        Each(8, c => _layout.Channels[c].Unit, "");
        Each(8, c => _scales[c].Least, -1);
        Each(8, c => _scales[c].Most, 1);
        Each(8, _ => short.MinValue, short.MinValue);
        Each(8, _ => short.MaxValue, short.MaxValue);
        Each(80, _ => "", "");
        Each(8, _ => _size.Samples, _annotationBytes / sizeof(short));
        Each(32, _ => "", "");
        return header.ToString();
    }
}
