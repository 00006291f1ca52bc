using System.Xml.Linq;
using OnlineBci.Core.Signals;
using OnlineBci.Recordings.Xdf;

namespace OnlineBci.Recordings.Export;

/// <summary>Writes XDF, which keeps every value, stamp and channel type.</summary>
internal static class XdfExport
{
    private static readonly SignalLayout OneText = new([new("")], 0);

    /// <returns>What turns a time of the source into seconds from the new file's first sample.</returns>
    public static Func<double, double> Write(ExportSource source, Stream file, DateTimeOffset now)
    {
        var xdf = new XdfWriter(chunk => file.Write(chunk), now);
        uint AddStream(string name, string type, SignalLayout layout, string format)
        {
            var id = xdf.AddStream(Describe(name, type, layout, format));
            xdf.AddClockOffset(id, source.Origin, 0);
            return id;
        }

        var signal = source.Signal;
        var samples = AddStream(signal.Name, signal.Type, signal.Layout, source.FitsSingle ? "float32" : "double64");
        foreach (var cues in source.CuesBeside(signal.Layout).GroupBy(cue => cue.Source?.Name ?? $"{signal.Name}-Markers"))
        {
            var markers = AddStream(cues.Key, "Markers", OneText, "string");
            uint? durations = null;
            foreach (var cue in cues)
            {
                xdf.Add(markers, cue.Label, cue.Time);
                if (cue.Duration > 0)
                {
                    durations ??= AddStream(CueDurations.NameFor(cues.Key), CueDurations.Type, OneText, "string");
                    xdf.Add(durations.Value, CueDurations.Encode(cue), cue.Time);
                }
            }
        }

        foreach (var block in source.Read())
        {
            if (source.FitsSingle)
            {
                xdf.Add<float>(samples, block.Values.Span, block.Times.Span);
            }
            else
            {
                xdf.Add<double>(samples, block.Values.Span, block.Times.Span);
            }
        }

        xdf.Finish();
        return time => time - source.Origin;
    }

    private static string Describe(string name, string type, SignalLayout layout, string format) => new XElement(
        "info",
        Text("name", name),
        Text("type", type),
        new XElement("channel_count", layout.Channels.Count),
        new XElement("nominal_srate", layout.Rate),
        new XElement("channel_format", format),
        new XElement("desc", new XElement("channels", layout.Channels.Select(channel =>
            new XElement("channel", Text("label", channel.Label), Text("unit", channel.Unit), Text("type", channel.Type))))))
        .ToString(SaveOptions.DisableFormatting);

    // XML has no way to write most control characters.
    private static XElement Text(string name, string text) =>
        new(name, string.Concat(text.EnumerateRunes().Select(rune => rune.Value is < ' ' or 0xFFFE or 0xFFFF ? " " : rune.ToString())));
}
