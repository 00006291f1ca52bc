using System.Globalization;
using OnlineBci.Core.Signals;

namespace OnlineBci.Recordings.BrainVision;

/// <summary>Reads when the segments and cues of a recording happen, in seconds from its first sample.</summary>
internal static class BrainVisionMarkers
{
    private const string Section = "Marker Infos";

    public static (Timeline Timeline, List<Cue> Cues) Read(string? path, long samples, double rate, ICollection<string> warnings)
    {
        var segments = new List<Segment> { new(0, 0) };
        var cues = new List<Cue>();
        var outside = 0;
        DateTime? segmentDate = null;
        var markers = path is null ? [] : Markers(new IniFile(path), warnings);
        foreach (var marker in markers.OrderBy(marker => marker.Sample).ThenBy(marker => marker.Label is not null))
        {
            var time = segments[^1].Time + ((marker.Sample - segments[^1].First) / rate);
            if (marker.Label is not null)
            {
                if (marker.Sample > samples)
                {
                    outside++;
                    continue;
                }

                // A size of 1 marks an instant.
                cues.Add(new(time, marker.Label, marker.Size > 1 ? marker.Size / rate : 0));
            }
            else if (marker.Sample < samples)
            {
                // The dates give a pause's length, but time never runs backwards.
                if (marker.Sample > segments[^1].First)
                {
                    segments.Add(new(marker.Sample, Math.Max(time, segments[^1].Time + (marker.Date - segmentDate)?.TotalSeconds ?? 0)));
                }

                segmentDate = marker.Date;
            }
        }

        if (outside > 0)
        {
            warnings.Add($"{outside} markers lie after the last sample, and are left out.");
        }

        return (new(rate, samples, segments), cues);
    }

    private static List<Marker> Markers(IniFile info, ICollection<string> warnings)
    {
        var markers = new List<Marker>();
        var unreadable = 0;
        foreach (var (_, fields) in info.Entries(Section, "Mk"))
        {
            if (fields is not [var type, var description, var position, .. var rest]
                || IniFile.Whole(position) is not (>= 0 and var point))
            {
                unreadable++;
                continue;
            }

            var label = type.Length > 0 && description.Length > 0 ? $"{type}/{description}" : type + description;
            var size = IniFile.Whole(rest.FirstOrDefault("")) ?? 0;
            var startsSegment = type.Equals("New Segment", StringComparison.OrdinalIgnoreCase);

            // Positions count from 1, yet some writers put the first marker at 0.
            markers.Add(new(Math.Max(point - 1, 0), startsSegment ? null : label, size, DateOf(rest.ElementAtOrDefault(2))));
        }

        if (unreadable > 0 || !info.Has(Section))
        {
            warnings.Add($"{(unreadable > 0 ? unreadable : "All")} markers in '{Path.GetFileName(info.Path)}' are unreadable.");
        }

        return markers;
    }

    private static DateTime? DateOf(string? text) =>
        DateTime.TryParseExact(text, "yyyyMMddHHmmssffffff", CultureInfo.InvariantCulture, default, out var date) ? date : null;

    /// <summary>One without a label starts a segment.</summary>
    private readonly record struct Marker(long Sample, string? Label, long Size, DateTime? Date);
}
