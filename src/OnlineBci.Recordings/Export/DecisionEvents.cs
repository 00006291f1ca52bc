using OnlineBci.Core;
using OnlineBci.Core.Signals;
using OnlineBci.Recordings.Files;
using static System.FormattableString;

namespace OnlineBci.Recordings.Export;

/// <summary>
/// The decisions that a session recorded, as a BIDS events file. It lists the cues too, since an events file beside a recording
/// replaces those of the recording.
/// </summary>
internal sealed class DecisionEvents
{
    private const string None = "n/a";

    // From this sum of quality flags up, nothing is decided.
    private const int Undecided = 2;

    private readonly List<Row> _rows;

    public DecisionEvents(Recording recording)
    {
        _rows = [.. recording.Signals.Where(signal => signal.Type == "BCI").SelectMany(Decisions)];
        if (_rows.Count == 0)
        {
            throw new InputException(
                $"'{recording.Path}' holds no decisions. Give a session that `run --record` wrote, or leave --decisions out.");
        }

        _rows.AddRange(recording.Cues.Select(cue => new Row(cue)));
    }

    public IEnumerable<double> Times => _rows.Select(row => row.Event.Time);

    public void Write(Stream file, Func<double, double> onsetOf)
    {
        using var text = AtomicFile.TextOn(file);
        text.WriteLine("onset\tduration\ttrial_type\tprobability\tquality");
        foreach (var (cue, probability, quality) in _rows.OrderBy(row => row.Event.Time))
        {
            var label = cue.Label.AsSpan().ContainsAny("\t\r\n\"")
                ? $"\"{cue.Label.ReplaceLineEndings(" ").Replace("\"", "\"\"", StringComparison.Ordinal)}\""
                : cue.Label;
            text.WriteLine(Invariant($"{onsetOf(cue.Time):0.######}\t{cue.Duration:0.######}\t{label}\t{probability}\t{quality}"));
        }
    }

    private static List<Row> Decisions(RecordedSignal signal)
    {
        var rows = new List<Row>();
        var names = signal.Layout.ChannelNames();
        var decision = Array.IndexOf(names, "decision");
        var probability = Array.IndexOf(names, "probability");
        var quality = Array.IndexOf(names, "quality");
        foreach (var block in decision < 0 || probability < 0 || quality < 0 ? [] : signal.Read())
        {
            for (var i = 0; i < block.Times.Length; i++)
            {
                var values = block.Values.Span[(i * names.Length)..];
                var state = values[quality] >= Undecided ? "none" : values[decision] > 0 ? "imagery" : "rest";
                rows.Add(new(
                    new(block.Times.Span[i], $"decision_{state}"), Invariant($"{(float)values[probability]}"),
                        Invariant($"{values[quality]}")));
            }
        }

        return rows;
    }

    private sealed record Row(Cue Event, string Probability = None, string Quality = None);
}
