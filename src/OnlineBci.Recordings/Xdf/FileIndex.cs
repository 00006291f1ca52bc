using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Text;
using OnlineBci.Core.Signals;

namespace OnlineBci.Recordings.Xdf;

/// <summary>The pass that opens a file. It reads headers, offsets, texts and stamps, converts no number, and notes all damage.</summary>
internal sealed class FileIndex
{
    private const int MaxStreams = 1000;
    private const int MaxChannels = 1 << 16;
    private const int MaxOffsets = 1 << 18;
    private const int OwnHeaderBytes = 256;
    private const int MaxWarnings = 20;
    private const int MaxTexts = 250_000;
    private const int MaxCharacters = 16 << 20;
    private const int MaxNamesInWarning = 10;
    private const int OffsetBytes = 2 * sizeof(double);

    // No clock reads this many seconds.
    private const double MaxOffsetSeconds = 1e12;

    private readonly Dictionary<uint, Entry?> _entries = [];
    private readonly List<string> _sample = [];
    private readonly ByteWindow _window;
    private readonly ChunkReader _chunk;
    private readonly bool _hasMeasuredOffsets;
    private int _channels;
    private long _texts;
    private long _characters;
    private long _orphans;

    public FileIndex(RecordingFile file)
    {
        _window = new(file);
        _hasMeasuredOffsets = _window.At(0, (int)Math.Min(file.Length, OwnHeaderBytes))
            .IndexOf(Encoding.UTF8.GetBytes(XdfSyntax.MeasuredOffsets)) >= 0;
        _chunk = new(_window, (from, to) => Warn(
            $"Bytes {from} to {to} are damaged, and the samples in these {to - from} bytes are lost. "
            + (to < file.Length ? "Reading resumes at the next boundary chunk." : "No boundary chunk follows at which to resume.")));
        ReadChunks();
        ReportDamage();
        foreach (var entry in Streams)
        {
            if (Unmeasured is not null)
            {
                entry.Stream.MendOffsets();
            }

            if (entry.Stream.CorrectRate(wasDecodedLive: ServiceNotes.Count > 0) is { } warning)
            {
                Warn(warning);
            }
        }
    }

    public List<Entry> Streams { get; } = [];

    public List<Cue> ServiceNotes { get; } = [];

    public List<string> Warnings { get; } = [];

    /// <summary>Mends the file's times; null if it needs no mending.</summary>
    public UnmeasuredClocks? Unmeasured { get; private set; }

    /// <summary>Whether texts were left out for lack of room.</summary>
    public bool IsFull => _texts > MaxTexts || _characters > MaxCharacters;

    /// <summary>Counts a cue or note against the limits that bound memory, and tells whether it may be kept.</summary>
    public bool TryKeep(string text)
    {
        if (!IsFull)
        {
            _texts++;
            _characters += text.Length;
            if (IsFull)
            {
                Warnings.Add($"The markers exceed the limit of {MaxTexts} or of {MaxCharacters} characters. The rest are left out.");
            }
        }

        return !IsFull;
    }

    private void Warn(string warning)
    {
        if (Warnings.Count <= MaxWarnings)
        {
            Warnings.Add(Warnings.Count < MaxWarnings ? warning : "The file has more faults than are listed here.");
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadChunks()
    {
        while (_chunk.MoveNext())
        {
            var known = _entries.TryGetValue(_chunk.StreamId, out var entry);
            var whole = _chunk.End - _chunk.Start == _chunk.StatedLength;
            switch (_chunk.Kind)
            {
                case ChunkKind.StreamHeader when !known && whole && _entries.Count < MaxStreams:
                    ReadHeader();
                    break;
                case ChunkKind.Samples when !known:
                    _orphans++;
                    break;
                case ChunkKind.Samples when entry is { Stream.Header.Format: null }:
                    ReadTexts(entry);
                    break;
                case ChunkKind.Samples when entry is not null:
                    for (entry.Samples.Enter(_chunk); entry.Samples.NextNumbers(out _);)
                    {
                        entry.Stream.AddStamp(entry.Samples.Stamp);
                    }

                    if (Unmeasured is not null && entry != Streams[0])
                    {
                        Unmeasured.Signal = entry.Stream;
                    }

                    break;
                case ChunkKind.ClockOffset when whole && _chunk.StatedLength >= OffsetBytes && entry is not null:
                    ReadOffset(entry.Stream);
                    break;
                case ChunkKind.StreamFooter when whole && entry is not null:
                    entry.Stream.HasFooter = true;
                    break;
            }
        }
    }

    private void ReadHeader()
    {
        var xml = _window.At(_chunk.Start, (int)Math.Min(_chunk.StatedLength, StreamHeader.MaxBytes));
        _entries[_chunk.StreamId] = null;
        if (StreamHeader.Parse(xml, _chunk.StreamId, MaxChannels - _channels, Warn) is { } header)
        {
            _channels += header.Layout.Channels.Count;
            Streams.Add(_entries[_chunk.StreamId] = new(new(_chunk.StreamId, _chunk.Start, header), new(_window, header), []));
        }
    }

    private void ReadOffset(StreamIndex stream)
    {
        var bytes = _window.At(_chunk.Start, OffsetBytes);
        var time = BinaryPrimitives.ReadDoubleLittleEndian(bytes);
        var value = BinaryPrimitives.ReadDoubleLittleEndian(bytes[sizeof(double)..]);

        // Also false for NaN, which a failed measurement can leave.
        if (Math.Abs(time) + Math.Abs(value) < MaxOffsetSeconds)
        {
            var offset = new ClockOffset(time, value, _chunk.Start);
            stream.AddOffset(offset, MaxOffsets / Streams.Count);
            if (!_hasMeasuredOffsets && Streams.Count == 1 && UnmeasuredClocks.IsDecisionStream(stream, offset))
            {
                Unmeasured ??= new(stream);
            }
        }
    }

    private void ReadTexts(Entry entry)
    {
        var isNotes = entry.Stream.IsOfType("OnlineBci-Events");
        if (IsFull || (!isNotes && entry.Stream.IsOfType("OnlineBci") && !entry.Stream.IsOfType(CueDurations.Type)))
        {
            return;
        }

        for (entry.Samples.Enter(_chunk); !IsFull && entry.Samples.NextTexts(_sample);)
        {
            if (isNotes)
            {
                ServiceNotes.AddRange(_sample.Where(TryKeep).Select(text => new Cue(entry.Samples.Stamp, text)));
            }
            else if (MarkerDecoder.OfText(_sample, entry.Samples.Stamp) is { } cue && TryKeep(cue.Label))
            {
                entry.RawCues.Add((cue, _chunk.Start));
                Unmeasured?.NoteCue(_chunk.Start);
            }
        }
    }

    private void ReportDamage()
    {
        foreach (var entry in Streams.Where(entry => entry.Samples.Losses > 0))
        {
            Warn($"Some samples of '{entry.Stream.Header.Name}' are damaged, and are lost.");
        }

        if (_orphans > 0)
        {
            Warn($"{_orphans} chunks of samples are left out: their stream has no header, or is not among the first {MaxStreams}.");
        }

        string[] unfinished =
            [.. Streams.Where(entry => !entry.Stream.HasFooter).Take(MaxNamesInWarning).Select(entry => $"'{entry.Stream.Header.Name}'")];
        if (_chunk.IsCut || unfinished.Length > 0)
        {
            Warn((_chunk.IsCut ? "The file is cut inside a chunk" : $"There is no footer for {string.Join(", ", unfinished)}")
                + ", so the recording was not closed properly. All whole samples are read.");
        }
    }

    /// <summary>A stream, with its cues still on the sender's clock and the positions of their chunks.</summary>
    internal sealed record Entry(StreamIndex Stream, SampleCursor Samples, List<(Cue Cue, long Position)> RawCues);
}
