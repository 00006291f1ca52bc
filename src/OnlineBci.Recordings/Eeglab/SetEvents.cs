using OnlineBci.Core.Paradigms;
using OnlineBci.Core.Signals;

namespace OnlineBci.Recordings.Eeglab;

/// <summary>
/// The cues and gaps of a data set. Its gaps take no time: EEGLAB, MNE and the BIDS events beside a data set all count
/// only the samples that are stored.
/// </summary>
internal sealed class SetEvents
{
    // Stands for a boundary where the types are numbers.
    private const double NumericBoundary = -99;

    private const int MaxEpochs = MatTable.MaxRows;

    private static readonly double UsualTrialSeconds = new Paradigm([], []).TrialSeconds;

    /// <summary>The length of an epoch is in samples, and 0 for continuous data.</summary>
    public SetEvents(SetFields set, double rate, long samples, long epochLength, ICollection<string> warnings)
    {
        var events = set.Events;
        var starts = EpochStarts(set, samples, epochLength);
        var atZero = epochLength > 0 && LatenciesPredateEpochs(events, epochLength);
        if (atZero)
        {
            warnings.Add("The events' latencies do not lie in their epochs, so each event is put at time 0 of its epoch.");
        }

        var outside = 0;
        for (var row = 0; row < events.Rows; row++)
        {
            var type = events[row, "type"];

            // Latencies count from 1, and may fall between samples; that of a boundary usually does.
            var position = atZero
                ? ((events[row, "epoch"].Number - 1) * epochLength) - ((set["xmin"].Number ?? 0) * rate)
                : events[row, "latency"].Number - 1;
            if (type.Text.Equals("boundary", StringComparison.OrdinalIgnoreCase) || type.Number == NumericBoundary)
            {
                if (position > 0 && position <= samples - 1)
                {
                    starts.Add((long)Math.Ceiling(position.Value));
                }
            }
            else if (position is not (>= -1 and var sample) || sample > samples)
            {
                outside += position is not null || type.Text.Length > 0 ? 1 : 0;
            }
            else if (type.Text.Length > 0)
            {
                sample = Math.Max(sample, 0);

                // Importers give an instant the duration of one sample.
                var duration = events[row, "duration"].Number is > 1 and var length ? Math.Min(length, samples) / rate : 0;
                var rest = epochLength > 0 ? (epochLength - (sample % epochLength)) / rate : double.PositiveInfinity;

                // A trial that ran on past its epoch would take in the next one's baseline.
                Cues.Add(new(sample / rate, type.Text, (duration > 0 ? duration : UsualTrialSeconds) > rest ? rest : duration));
            }
        }

        if (outside > 0)
        {
            warnings.Add($"{outside} events have no latency within the samples, and are left out.");
        }

        Segments = [.. starts.Select(first => new Segment(first, first / rate))];
    }

    public List<Cue> Cues { get; } = [];

    public List<Segment> Segments { get; }

    private static SortedSet<long> EpochStarts(SetFields set, long samples, long epochLength)
    {
        var epochs = epochLength > 0 ? ((samples - 1) / epochLength) + 1 : 1;
        return epochs <= MaxEpochs
            ? [.. Enumerable.Range(0, (int)epochs).Select(epoch => epoch * epochLength)]
            : throw set.Damaged($"it claims {epochs} epochs, and at most {MaxEpochs} are read");
    }

    // Some exporters give each epoch one event, and leave it the latency that it had in the continuous recording.
    private static bool LatenciesPredateEpochs(MatTable events, long epochLength)
    {
        var rows = Enumerable.Range(0, events.Rows);
        return rows.All(row => events[row, "epoch"].Number == row + 1)
            && rows.Any(
                row => events[row, "latency"].Number - (row * epochLength) is not (>= 0 and var within) || within > epochLength + 1);
    }
}
