namespace OnlineBci.Sessions.Sources;

/// <summary>Reads a stimulus program's stream, and passes on its cues, timed on the same clock as the decisions.</summary>
internal sealed class MarkerReader(ILslBackend lsl, string? wanted, ClockAlignment clock, Action<Cue> cued, ILogger log)
    : StreamFollower(lsl, "cues", wanted, StreamChoice.OfMarkers, log)
{
    private volatile bool _named = !string.IsNullOrWhiteSpace(wanted);

    /// <summary>Whether the user chose the stream.</summary>
    public bool IsNamed => _named;

    protected override bool IsOptional => !_named;

    protected override bool IsSparse => true;

    /// <summary>Follows this stream from now on.</summary>
    public void Choose(string name)
    {
        _named = true;
        if (Current?.Name != name)
        {
            Switch(name);
        }
    }

    /// <summary>Unless a stream was named, follows the one that goes with this EEG by its name or source id.</summary>
    public void Accompany(StreamInfo eeg)
    {
        if (!_named)
        {
            var sibling = eeg.SourceId.Length > 0 ? $" or ({StreamQuery.Equal("source_id", eeg.SourceId)} and type='Markers')" : "";
            Switch($"({StreamQuery.Equal("name", $"{eeg.Name}-Markers")}){sibling}");
        }
    }

    protected override IEnumerable<bool> Read(Feed feed)
    {
        var stream = feed.Info;
        var decoder = new MarkerDecoder(LslStreams.LayoutOf(stream), stream.Type);
        var texts = new string[stream.ChannelCount];
        var numbers = new double[stream.ChannelCount];
        var stamp = new double[1];
        var cues = new List<Cue>();
        var warned = false;
        var source = new CueSource(stream.Name);
        using var durations = DurationReader.Beside(stream, Lsl);
        while (true)
        {
            var isText = stream.Format == ChannelFormat.String;
            var heard = (isText ? feed.Pull(texts, stamp, PullTime) : feed.Pull(numbers, stamp, PullTime)) > 0;
            if (heard && !isText)
            {
                decoder.Decode(numbers, stamp[0], cues);
            }
            else if (heard && MarkerDecoder.OfText(texts, stamp[0]) is { } cue)
            {
                cues.Add(durations?.Complete(cue) ?? cue);
            }

            foreach (var cue in cues)
            {
                var now = feed.ArrivedAt;
                var time = clock.TimeOfCue(cue.Time + feed.ClockOffset, now);
                if (time is null && !warned)
                {
                    Log.ForeignClock(stream.Name, ClockAlignment.NameOfClock(cue.Time), cue.Time, now);
                    warned = true;
                }

                cued(cue with { Time = time ?? now, Source = source });
            }

            cues.Clear();
            yield return heard || feed.IsHolding;
        }
    }
}
