using OnlineBci.Core.Signals;

namespace OnlineBci.Recordings.Xdf;

/// <summary>Reads XDF files. Times are seconds on the recorder's clock.</summary>
internal static class XdfReader
{
    // No model file is larger.
    private const int MaxModelBytes = 128 << 20;

    public static RecordingFormat Format { get; } = new("XDF", [".xdf"], source => source.Start.StartsWith(XdfMarks.Magic), Open);

    private static Recording Open(RecordingSource source)
    {
        using var file = RecordingFile.Open(source.Path);
        var survey = new FileSurvey(file);
        if (survey.Streams.Count == 0)
        {
            throw file.Damaged($"it has no stream that can be read. {string.Join(' ', survey.Warnings)}".TrimEnd(' ', '.'));
        }

        var (signals, cues, path) = (new List<RecordedSignal>(), new List<Cue>(), Path.GetFullPath(file.Path));
        var eeg = survey.Streams.Select(entry => entry.Stream).Where(stream => stream.Count > 0 && stream.IsOfType("EEG")).ToList();
        foreach (var (stream, _, rawCues) in survey.Streams)
        {
            var found = TextCues(stream, rawCues);
            if (stream.Header.Format is not null)
            {
                var layout = stream.IsSparse ? stream.Header.Layout with { Rate = 0 } : stream.Header.Layout;
                var name = UniqueName(stream.Header.Name, signals);
                signals.Add(new(name, stream.Header.Type, layout, () => SignalPass.Read(path, stream, layout)) { StreamId = stream.Id });
                found = stream.HoldsMarkers && !survey.IsFull
                    ? [.. NumericCues(signals[^1]).TakeWhile(cue => survey.Admit(cue.Label))]
                    : [];
            }

            // Rows without EEG are stamped with the present, so a decision stream steps back after a fast replay.
            if (stream.JumpsBack && !stream.IsOfType("BCI"))
            {
                survey.Warnings.Add($"The stamps of '{stream.Header.Name}' jump back, and no clock offset explains it. Its times go on "
                    + "from where they were, so later cues are out of step if their clock jumped too.");
            }

            if (found.Count > 0 && eeg.Count > 0 && !eeg.Exists(signal => Overlaps(signal, found)))
            {
                survey.Warnings.Add(ClockMismatch(eeg[0], stream.Header.Name, found));
            }

            cues.AddRange(found);
        }

        var models = survey.Streams.Select(entry => entry.Stream).Where(stream => stream.HoldsModels).ToList();
        return new Recording(file.Path, signals, cues, survey.Warnings)
        {
            ServiceNotes = survey.ServiceNotes,
            ServiceModels = models.SelectMany(stream => ReadModels(path, stream)),
        };
    }

    private static IEnumerable<string> ReadModels(string path, StreamSurvey stream)
    {
        using var file = RecordingFile.Open(path);
        var window = new ByteWindow(file);
        var chunks = new ChunkWalker(window);
        var samples = new SampleCursor(window, stream.Header, MaxModelBytes);
        var texts = new List<string>();
        while (chunks.MoveToSamplesOf(stream))
        {
            for (samples.Enter(chunks); samples.NextTexts(texts);)
            {
                yield return texts.FirstOrDefault("");
            }
        }
    }

    private static string UniqueName(string name, List<RecordedSignal> signals)
    {
        var taken = signals.Select(signal => signal.Name).ToHashSet(StringComparer.OrdinalIgnoreCase);
        return Enumerable.Range(1, taken.Count + 1).Select(n => n == 1 ? name : $"{name}#{n}").First(free => !taken.Contains(free));
    }

    private static List<Cue> TextCues(StreamSurvey stream, List<(Cue Cue, long Position)> rawCues)
    {
        var clock = new SenderClock(stream.Spans, period: 0);
        return rawCues.ConvertAll(raw =>
        {
            clock.Take(raw.Cue.Time, raw.Position);
            return raw.Cue with { Time = raw.Cue.Time + clock.Span.OffsetAt(raw.Cue.Time) };
        });
    }

    private static IEnumerable<Cue> NumericCues(RecordedSignal markers)
    {
        var (decoder, width, cues) = (new MarkerDecoder(markers.Layout, markers.Type), markers.Layout.Channels.Count, new List<Cue>());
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

    private static (double From, double To) Extent(StreamSurvey signal) =>
        (signal.FirstStamp + signal.Spans[0].OffsetAt(signal.FirstStamp), signal.LastStamp + signal.Spans[^1].OffsetAt(signal.LastStamp));

    private static bool Overlaps(StreamSurvey signal, List<Cue> cues)
    {
        var (from, to) = Extent(signal);
        to = Math.Max(to, from + (signal.Count * signal.Header.Period));
        return cues.Exists(cue => cue.Time >= from - 1) && cues.Exists(cue => cue.Time <= to + 1);
    }

    private static string ClockMismatch(StreamSurvey signal, string markers, List<Cue> cues)
    {
        static string Describe((double From, double To) times) => FormattableString.Invariant($"{times.From:0.0} to {times.To:0.0} s, ")
            + (times.From > 1e9 ? "Unix time" : Math.Abs(times.From) < 10 ? "a clock that starts from 0" : "an LSL clock");

        return $"No cue of '{markers}' ({Describe((cues[0].Time, cues[^1].Time))}) falls within the EEG '{signal.Header.Name}' "
            + $"({Describe(Extent(signal))}). If they were recorded together, their clocks differ: "
            + "have both senders stamp with the LSL clock.";
    }
}
