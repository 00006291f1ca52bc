using OnlineBci.Core;

namespace OnlineBci.Recordings.Fif;

/// <summary>Samples that follow each other without a skip.</summary>
/// <param name="First">The number of the first, counted from the start of the measurement.</param>
/// <param name="Samples">How many there are.</param>
internal readonly record struct Stretch(long First, long Samples)
{
    public long End => First + Samples;
}

/// <summary>What one FIF file says of itself. A long recording is split into several.</summary>
internal sealed class FifPart
{
    public const int MaxStretches = 100_000;

    private const int MaxChannels = 10_000;
    private const double MinRate = 1e-3, MaxRate = 1e7;
    private const long MaxSampleNumber = 1L << 48;
    private const int PreviousFile = 1, NextFile = 2;

    private readonly List<FifChannel> _channels = [];
    private readonly List<string?> _longNames = [];
    private HashSet<string> _bad = [];
    private int _declaredChannels;
    private long _nextSample;
    private long _skippedBuffers;
    private Reference _reference = new();

    public double Rate { get; private set; }

    public double? Date { get; private set; }

    /// <summary>The values in a stored sample.</summary>
    public int Width => _channels.Count;

    public List<Stretch> Stretches { get; } = [];

    public FifAnnotations Annotations { get; } = new();

    public bool IsCut { get; private set; }

    public bool HasPrevious { get; private set; }

    public Reference? Next { get; private set; }

    public static FifPart Read(string path)
    {
        using var file = RecordingFile.Open(path, buffered: false);
        var part = new FifPart();
        var tags = new FifTags(file);
        while (tags.MoveNext())
        {
            part.Take(tags);
        }

        part.IsCut = tags.IsCut;
        if (part.Stretches.Count == 0)
        {
            throw part.IsCut ? file.Damaged("it ends before its first sample") : new InputException(
                $"'{path}' is a FIF file without raw data, such as one of epochs or averages. Use the raw file, often NAME_raw.fif.");
        }

        return part.Rate is >= MinRate and <= MaxRate ? part : throw file.Damaged($"its sampling rate is {part.Rate}");
    }

    /// <summary>The channels but MEG, with their full names, and those marked bad typed so.</summary>
    public FifChannel[] Channels() =>
    [
        .. from channel in _channels
           where !channel.IsMeg
           let stated = channel.Description
           let label = _longNames.ElementAtOrDefault(channel.Position) ?? stated.Label
           let type = _bad.Contains(label) || _bad.Contains(stated.Label) ? "bad" : stated.Type
           select channel with { Description = stated with { Label = label, Type = type } },
    ];

    private void Take(FifTags tag)
    {
        switch (tag.Block, tag.Kind)
        {
            case (BlockKind.MeasurementInfo, TagKind.ChannelCount):
                _declaredChannels = tag.Whole();
                break;
            case (BlockKind.MeasurementInfo, TagKind.Rate):
                Rate = tag.Numbers().FirstOrDefault();
                break;
            case (BlockKind.MeasurementInfo, TagKind.Date):
                Date = tag.Date();
                break;
            case (BlockKind.MeasurementInfo, TagKind.Channel):
                _channels.Add(Width < MaxChannels && Stretches.Count == 0
                    ? FifChannel.Read(tag, Width)
                    : throw tag.Damaged($"adds a channel after the samples, or to {MaxChannels} others"));
                break;

            // A channel's record has room for 15 characters. Longer names follow in a block for each channel.
            case (BlockKind.ChannelInfo, TagKind.BlockStart) when _longNames.Count < MaxChannels:
                _longNames.Add(null);
                break;
            case (BlockKind.ChannelInfo, TagKind.ChannelName):
                const int MaxNameBytes = 1024;
                _longNames[^1] = tag.Size <= MaxNameBytes ? tag.Text() : throw tag.Damaged($"has a name of {tag.Size} bytes");
                break;
            case (BlockKind.BadChannels, TagKind.ChannelNames):
                _bad = [.. tag.Names(MaxChannels)];
                break;
            case (BlockKind.Annotations, _):
                Annotations.Take(tag);
                break;
            case (BlockKind.Reference, _):
                TakeReference(tag);
                break;
            case var _ when tag.IsInRawData:
                TakeData(tag);
                break;
        }
    }

    private void TakeReference(FifTags tag)
    {
        _reference = tag.Kind switch
        {
            TagKind.BlockStart => new(),
            TagKind.ReferenceRole => _reference with { Role = tag.Whole() },
            TagKind.ReferenceName => _reference with { Name = tag.Text() },
            TagKind.ReferenceNumber => _reference with { Number = tag.Whole() },
            _ => _reference,
        };
        HasPrevious |= _reference.Role == PreviousFile;
        Next = _reference.Role == NextFile ? _reference : Next;
    }

    private void TakeData(FifTags tag)
    {
        switch (tag.Kind)
        {
            case TagKind.FirstSample when Stretches.Count == 0:
                _nextSample = tag.Whole();
                break;
            case TagKind.SkippedBuffers:
                _skippedBuffers = Math.Min(_skippedBuffers + Math.Max(tag.Whole(), 0), int.MaxValue);
                break;
            case TagKind.SkippedSamples:
                _nextSample += Math.Max(tag.Whole(), 0);
                break;
            case TagKind.Buffer:
                TakeBuffer(tag);
                break;
        }
    }

    private void TakeBuffer(FifTags tag)
    {
        if (Width == 0 || Width != _declaredChannels)
        {
            throw tag.Damaged($"holds samples of {_declaredChannels} channels, and {Width} are described");
        }

        var samples = tag.Size / (Width * tag.NumberBytes);
        if (samples == 0)
        {
            return;
        }

        // A skipped buffer is as long as the one that follows it.
        _nextSample += _skippedBuffers * samples;
        _skippedBuffers = 0;
        if (_nextSample > MaxSampleNumber || Stretches.Count > MaxStretches)
        {
            throw tag.Damaged("follows more skips than a recording can have");
        }

        if (Stretches is [.., var last] && last.End == _nextSample)
        {
            Stretches[^1] = last with { Samples = last.Samples + samples };
        }
        else
        {
            Stretches.Add(new(_nextSample, samples));
        }

        _nextSample += samples;
    }

    /// <summary>Another file of the recording. Old files give only its number.</summary>
    internal sealed record Reference(int Role = 0, string? Name = null, int Number = 0);
}
