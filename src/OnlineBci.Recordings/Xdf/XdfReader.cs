using OnlineBci.Core.Signals;

namespace OnlineBci.Recordings.Xdf;

/// <summary>Reads XDF files. Times are seconds on the recorder's clock.</summary>
internal static class XdfReader
{
    // No model file is larger.
    private const int MaxModelBytes = 128 << 20;

    public static RecordingFormat Format { get; } = new("XDF", [".xdf", ".xdfz"], source => source.Start.StartsWith(XdfSyntax.Magic), Open);

    private static Recording Open(RecordingSource source)
    {
        using var file = RecordingFile.Open(source.Path);
        var index = new FileIndex(file);
        if (index.Streams.Count == 0)
        {
            throw file.Damaged($"it has no stream that can be read. {string.Join(' ', index.Warnings)}".TrimEnd(' ', '.'));
        }

        var signals = new List<RecordedSignal>();
        var cues = new List<Cue>();
        var path = Path.GetFullPath(file.Path);
        var eeg = index.Streams.Select(entry => entry.Stream).Where(stream => stream.Count > 0 && stream.IsOfType("EEG")).ToList();
        var durations = Durations(index);
        var sources = new List<(string Name, double From, double To)>();
        foreach (var (stream, _, rawCues) in index.Streams.Where(entry => !entry.Stream.IsOfType(CueDurations.Type)))
        {
            var found = TextCues(stream, rawCues, durations);
            if (index.Unmeasured?.MendCues(found, rawCues.ConvertAll(raw => raw.Position)) is { } warning)
            {
                index.Warnings.Add(warning);
            }

            if (stream.Header.Format is not null)
            {
                var layout = stream.Header.Layout with { Rate = stream.Rate };
                var name = UniqueName(stream.Header.Name, signals);
                signals.Add(new(name, stream.Header.Type, layout, () => SignalReader.Read(path, stream, layout)) { StreamId = stream.Id });
                found = stream.HoldsMarkers && !index.IsFull
                    ? [.. NumericCues(signals[^1]).TakeWhile(cue => index.TryKeep(cue.Label))]
                    : [];
            }

            // Rows without EEG are stamped with the present, so a decision stream steps back after a fast replay.
            if (stream.JumpsBack && !stream.IsOfType("BCI"))
            {
                index.Warnings.Add($"The stamps of '{stream.Header.Name}' jump back, and no clock offset explains it. Its times go on "
                    + "from where they were, so later cues are out of step if their clock jumped too.");
            }

            if (found.Count > 0 && eeg.Count > 0 && !eeg.Exists(signal => Overlaps(signal, found)))
            {
                index.Warnings.Add(ClockMismatch(eeg[0], stream.Header.Name, found));
            }

            if (found.Count > 0)
            {
                var sender = SourceOf(stream.Header.Name, found, sources);
                cues.AddRange(found.Select(cue => cue with { Source = sender }));
            }
        }

        var models = index.Streams.Select(entry => entry.Stream).Where(stream => stream.HoldsModels).ToList();
        return new Recording(file.Path, signals, cues, index.Warnings)
        {
            ServiceNotes = index.ServiceNotes,
            ServiceModels = models.SelectMany(stream => ReadModels(path, stream)),
        };
    }

    private static IEnumerable<Cue> ReadModels(string path, StreamIndex stream)
    {
        using var file = RecordingFile.Open(path);
        var window = new ByteWindow(file);
        var chunks = new ChunkReader(window);
        var samples = new SampleCursor(window, stream.Header, MaxModelBytes);
        var texts = new List<string>();
        while (chunks.MoveToSamplesOf(stream))
        {
            for (samples.Enter(chunks); samples.NextTexts(texts);)
            {
                yield return new(samples.Stamp, texts.FirstOrDefault(""));
            }
        }
    }

    private static string UniqueName(string name, List<RecordedSignal> signals)
    {
        var taken = signals.Select(signal => signal.Name).ToHashSet(StringComparer.OrdinalIgnoreCase);
        return Enumerable.Range(1, taken.Count + 1).Select(n => n == 1 ? name : $"{name}#{n}").First(free => !taken.Contains(free));
    }

    // A program that was restarted goes on under its name. A second one that sends meanwhile is NAME#2.
    private static CueSource SourceOf(string name, List<Cue> cues, List<(string Name, double From, double To)> taken)
    {
        var from = cues.Min(cue => cue.Time);
        var to = cues.Max(cue => cue.Time);
        var overlapping = taken.Where(other => other.From <= to && other.To >= from).Select(other => other.Name).ToHashSet();
        var free = Enumerable.Range(1, taken.Count + 1).Select(n => n == 1 ? name : $"{name}#{n}").First(one => !overlapping.Contains(one));
        taken.Add((free, from, to));
        return new(free);
    }

    private static ILookup<(string Stream, double Stamp, string Label), double> Durations(FileIndex index) => (
        from entry in index.Streams
        where entry.Stream.IsOfType(CueDurations.Type)
        from raw in entry.RawCues
        let cue = CueDurations.Decode(raw.Cue.Label, raw.Cue.Time)
        where cue is not null
        select (Key: (entry.Stream.Header.Name, cue.Time, cue.Label), cue.Duration)).ToLookup(one => one.Key, one => one.Duration);

    private static List<Cue> TextCues(
        StreamIndex stream, List<(Cue Cue, long Position)> rawCues, ILookup<(string Stream, double Stamp, string Label), double> durations)
    {
        var beside = CueDurations.NameFor(stream.Header.Name);
        var clock = new SenderClock(stream.Clocks, period: 0);
        return rawCues.ConvertAll(raw =>
        {
            clock.Take(raw.Cue.Time, raw.Position);
            return raw.Cue with
            {
                Time = raw.Cue.Time + clock.Segment.OffsetAt(raw.Cue.Time),
                Duration = durations[(beside, raw.Cue.Time, raw.Cue.Label)].FirstOrDefault(),
            };
        });
    }

    private static IEnumerable<Cue> NumericCues(RecordedSignal markers)
    {
        var decoder = new MarkerDecoder(markers.Layout, markers.Type);
        var width = markers.Layout.Channels.Count;
        var cues = new List<Cue>();
        return markers.Read().SelectMany(block =>
        {
            cues.Clear();
            for (var i = 0; i < block.Times.Length; i++)
            {
                decoder.Decode(block.Values.Span.Slice(i * width, width), block.Times.Span[i], cues);
            }

            return cues;
        });
    }

    private static (double From, double To) Extent(StreamIndex signal) =>
        (signal.FirstStamp + signal.Clocks[0].OffsetAt(signal.FirstStamp), signal.LastStamp + signal.Clocks[^1].OffsetAt(signal.LastStamp));

    private static bool Overlaps(StreamIndex signal, List<Cue> cues)
    {
        const double MarginSeconds = 1;
        var (from, to) = Extent(signal);
        to = Math.Max(to, from + (signal.Rate > 0 ? signal.Count / signal.Rate : 0));
        return cues.Exists(cue => cue.Time >= from - MarginSeconds) && cues.Exists(cue => cue.Time <= to + MarginSeconds);
    }

    private static string ClockMismatch(StreamIndex signal, string markers, List<Cue> cues)
    {
        const double Year2001 = 1e9, NearZero = 10;
        static string Describe((double From, double To) times) => FormattableString.Invariant($"{times.From:0.0} to {times.To:0.0} s, ")
            + (times.From > Year2001 ? "Unix time" : Math.Abs(times.From) < NearZero ? "a clock that starts from 0" : "an LSL clock");

        return $"No cue of '{markers}' ({Describe((cues[0].Time, cues[^1].Time))}) falls within the EEG '{signal.Header.Name}' "
            + $"({Describe(Extent(signal))}). If they were recorded together, their clocks differ: "
            + "have both senders stamp with the LSL clock.";
    }
}
