using System.Globalization;

namespace OnlineBci.Core.Signals;

/// <summary>Turns the samples of a marker stream, live or recorded, into cues.</summary>
/// <param name="layout">The stream's channels, and its rate if its samples really come regularly.</param>
/// <param name="type">The stream's content type.</param>
[Experimental(Preview.Id)]
public sealed class MarkerDecoder(SignalLayout layout, string type)
{
    private readonly TriggerChannel[] _lines = [.. layout.Channels.Select(channel => new TriggerChannel(channel))];

    // MNE-LSL gives each label a channel, whose value is the duration, or -1 for none.
    private readonly bool _channelsAreLabels = layout.Channels.All(channel => channel.Label.Length > 0)
        && (type.Equals("annotations", StringComparison.OrdinalIgnoreCase) || (layout.Channels.Count > 1 && layout.Rate == 0));

    /// <summary>The cue in a sample of text: its first channel that says anything. BrainVision's type alone says too little.</summary>
    public static Cue? OfText(IEnumerable<string> sample, double time) =>
        sample.Where(text => !string.IsNullOrWhiteSpace(text)).Take(2).ToArray() switch
        {
            [("Stimulus" or "Response" or "Comment") and var kind, var description] => new(time, $"{kind}/{description}"),
            [var label, ..] => new(time, label),
            _ => null,
        };

    /// <summary>Adds the cues in a sample of numbers.</summary>
    public void Decode(ReadOnlySpan<double> sample, double time, ICollection<Cue> cues)
    {
        for (var i = 0; i < sample.Length; i++)
        {
            var value = sample[i];
            var cue = !double.IsFinite(value) ? null
                : _channelsAreLabels ? (value != 0 ? new Cue(time, layout.Channels[i].Label, Math.Max(value, 0)) : null)
                : layout.Rate > 0 ? _lines[i].Take(value, time)
                : i == 0 ? new Cue(time, Text(value))
                : null;
            if (cue is not null)
            {
                cues.Add(cue);
            }
        }
    }

    // A float32 stream's 0.1 is to read "0.1", as its sender wrote it.
    private static string Text(double value) => double.IsInteger(value) || (float)value != value
        ? value.ToString(CultureInfo.InvariantCulture)
        : ((float)value).ToString(CultureInfo.InvariantCulture);
}
