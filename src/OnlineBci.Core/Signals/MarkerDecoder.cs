using System.Globalization;
using System.Text.RegularExpressions;

namespace OnlineBci.Core.Signals;

/// <summary>Turns the samples of a marker stream, live or recorded, into cues.</summary>
/// <param name="layout">The stream's channels, and its rate if its samples really come regularly.</param>
/// <param name="type">The stream's content type.</param>
[Experimental(Preview.Id)]
public sealed partial class MarkerDecoder(SignalLayout layout, string type)
{
    /// <summary>No more channels of one marker make up its cue.</summary>
    public const int MaxFields = 16;

    private readonly TriggerChannel[] _lines = [.. layout.Channels.Select(channel => new TriggerChannel(channel))];

    // MNE-LSL gives each label a channel, whose value is the duration, or -1 for none.
    private readonly bool _isAnnotations =
        type.Equals("annotations", StringComparison.OrdinalIgnoreCase) && layout.Channels.All(channel => channel.Label.Length > 0);

    // Under another type, labelled channels are read like that until a sample fills several.
    private bool _mayBeAnnotations = layout is { Rate: 0, Channels.Count: > 1 }
        && layout.Channels.All(channel => channel.Label.Length > 0 && !FieldName().IsMatch(channel.Label));

    /// <summary>
    /// The cue in a sample of text: its first channel that says anything, or all if they are numbers. BrainVision's type alone says
    /// too little.
    /// </summary>
    public static Cue? OfText(IEnumerable<string> sample, double time) =>
        sample.Where(text => !string.IsNullOrWhiteSpace(text)).Take(MaxFields).ToArray() switch
        {
            [("Stimulus" or "Response" or "Comment") and var kind, var description, ..] => new(time, $"{kind}/{description}"),
            [_, _, ..] texts when texts.All(IsNumber) => new(time, string.Join(';', texts)),
            [var label, ..] => new(time, label),
            _ => null,
        };

    /// <summary>Adds the cues in a sample of numbers. A marker of several is one cue, such as <c>1000.5;770;3</c>.</summary>
    public void Decode(ReadOnlySpan<double> sample, double time, ICollection<Cue> cues)
    {
        _mayBeAnnotations = _mayBeAnnotations && sample.ToArray().Count(value => value != 0 && double.IsFinite(value)) <= 1;
        var channelsAreLabels = _isAnnotations || _mayBeAnnotations;
        if (!channelsAreLabels && layout.Rate == 0)
        {
            var fields = sample[..Math.Min(sample.Length, MaxFields)].ToArray();
            if (fields.Any(double.IsFinite))
            {
                cues.Add(new(time, string.Join(';', fields.Select(Text))));
            }

            return;
        }

        for (var i = 0; i < sample.Length; i++)
        {
            var value = sample[i];
            var cue = !channelsAreLabels ? _lines[i].Take(value, time)
                : value != 0 && double.IsFinite(value) ? new Cue(time, layout.Channels[i].Label, Math.Max(value, 0))
                : null;
            if (cue is not null)
            {
                cues.Add(cue);
            }
        }
    }

    private static bool IsNumber(string text) => NumberText.Parse(text) is not null;

    // What the numbers of a marker are called, as in Emotiv's MarkerTime, MarkerValue and CurrentTime.
    [GeneratedRegex(
        "^(marker|event|trigger|current|trial)?[ _]?(code|value|id|time|timestamp|counter|index|number)$", RegexOptions.IgnoreCase)]
    private static partial Regex FieldName();

    // A float32 stream's 0.1 is to read "0.1", as its sender wrote it.
    private static string Text(double value) => double.IsInteger(value) || (float)value != value
        ? value.ToString(CultureInfo.InvariantCulture)
        : ((float)value).ToString(CultureInfo.InvariantCulture);
}
