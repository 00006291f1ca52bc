using OnlineBci.Core.Signals;

namespace OnlineBci.Recordings.Edf;

/// <summary>When the records and cues of an EDF file happen, in seconds from its first sample.</summary>
/// <param name="Cues">The annotations that have text.</param>
/// <param name="Segments">The first record and each that follows a gap, with their times.</param>
internal sealed record EdfTimeline(IReadOnlyList<Cue> Cues, List<(long Record, double Time)> Segments)
{
    private const int MaxAnnotationBytes = 1 << 24;

    public static EdfTimeline Read(RecordingFile file, EdfHeader header, ICollection<string> warnings)
    {
        var channels = header.Channels.Where(channel => channel.HoldsAnnotations).ToArray();
        var longest = channels.Select(channel => channel.Samples * header.SampleBytes).DefaultIfEmpty().Max();
        if (longest > MaxAnnotationBytes)
        {
            throw file.Damaged($"a data record has {longest} bytes of annotations, and at most {MaxAnnotationBytes} can be read");
        }

        // Stamps are rounded, often to a millisecond; a smaller slip, or one of under half a sample, is no gap.
        const double StampRounding = 1.001e-3;
        var densest = header.Channels.Max(channel => channel.HoldsAnnotations ? 1 : channel.Samples);
        var tolerance = Math.Max(StampRounding, header.RecordSeconds / densest / 2);

        var buffer = new byte[longest];
        var cues = new List<Cue>();
        var found = new List<Cue>();
        List<(long Record, double Time)> segments = [(0, 0)];
        var origin = 0.0;
        var shift = 0.0;
        var unreadable = 0;
        var unstamped = 0L;
        for (var record = 0L; record < header.Records; record++)
        {
            found.Clear();
            foreach (var channel in channels)
            {
                var bytes = buffer.AsSpan(0, channel.Samples * header.SampleBytes);
                file.Read(header.PositionOf(record, channel), bytes);
                unreadable += EdfAnnotations.Parse(bytes, found);
            }

            var gapless = record * header.RecordSeconds;
            if (found is not [{ Label: "", Time: var stamp }, ..])
            {
                unstamped++;
            }
            else if (unstamped == record)
            {
                // Onsets count from the header's whole second; the first stamp gives the fraction.
                origin = stamp - gapless;
            }
            else if (header.Discontinuous && Math.Abs(stamp - origin - gapless - shift) > tolerance)
            {
                segments.Add((record, stamp - origin));
                shift = stamp - origin - gapless;
            }

            cues.AddRange(found.Where(cue => cue.Label.Length > 0));
        }

        if (unreadable > 0)
        {
            warnings.Add($"{unreadable} annotation lists are unreadable, so cues may be missing.");
        }

        if (header.Discontinuous && unstamped > 0)
        {
            warnings.Add($"{unstamped} data records have no time stamp, and are taken to follow the one before without a gap.");
        }

        return new(cues.ConvertAll(cue => cue with { Time = cue.Time - origin }), segments);
    }
}
