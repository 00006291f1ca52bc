using Microsoft.Extensions.Logging;
using OnlineBci.Core.Signals;
using OnlineBci.Lsl;

namespace OnlineBci.Service;

/// <summary>Reads a stimulus program's stream, and passes on its cues, timed on the same clock as the decisions.</summary>
internal sealed class MarkerReader(ILslBackend lsl, string? wanted, ClockAlignment clock, Action<Cue> cued, ILogger log)
    : StreamFollower(lsl, "cues", wanted, log)
{
    private readonly bool _named = !string.IsNullOrWhiteSpace(wanted);

    protected override bool IsOptional => !_named;

    /// <summary>Unless a stream was named, follows the one that goes with this EEG by its name or source id.</summary>
    public void Accompany(StreamInfo eeg)
    {
        if (!_named)
        {
            var sibling = eeg.SourceId.Length > 0 ? $" or ({StreamQuery.Equal("source_id", eeg.SourceId)} and type='Markers')" : "";
            Switch($"({StreamQuery.Equal("name", $"{eeg.Name}-Markers")}){sibling}");
        }
    }

    protected override StreamChoice Choose(IReadOnlyList<StreamInfo> matches, string? wanted, StreamInfo? last) =>
        StreamChoice.OfMarkers(matches, wanted, last);

    protected override IEnumerable<bool> Read(IInlet inlet)
    {
        var (stream, cues, stamp, warned) = (inlet.Info, new List<Cue>(), new double[1], false);
        var (texts, numbers) = (new string[stream.ChannelCount], new double[stream.ChannelCount]);
        var decoder = new MarkerDecoder(Connected.LayoutOf(stream), stream.Type);
        while (true)
        {
            var isText = stream.Format == ChannelFormat.String;
            var heard = (isText ? inlet.Pull(texts, stamp, PullTime) : inlet.Pull<double>(numbers, stamp, PullTime)) > 0;
            if (heard && !isText)
            {
                decoder.Decode(numbers, stamp[0], cues);
            }
            else if (heard && MarkerDecoder.OfText(texts, stamp[0]) is { } cue)
            {
                cues.Add(cue);
            }

            foreach (var cue in cues)
            {
                var (now, time) = (Lsl.Now, clock.TimeOfCue(cue.Time + (inlet.ClockOffset ?? 0), Lsl.Now));
                if (time is null && !warned)
                {
                    Log.ForeignClock(stream.Name, ClockAlignment.NameOfClock(cue.Time), cue.Time, now);
                    warned = true;
                }

                cued(cue with { Time = time ?? now });
            }

            cues.Clear();
            yield return heard;
        }
    }
}
