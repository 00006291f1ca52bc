using System.Text.RegularExpressions;
using OnlineBci.Core.Signals;

namespace OnlineBci.Recordings.Bci2000;

/// <summary>The changes of one state, as cues such as <c>TargetCode=1</c> that last as long as the value holds.</summary>
internal sealed partial class StateCues(Bci2000State state, double rate)
{
    /// <summary>Bounds the memory of all states together.</summary>
    private const int MostChanges = 400_000;

    // A measurement takes many values and mostly leaves each at once, or flickers faster than stimuli follow each other.
    private const int MostCodes = 32, MostChangesPerSecond = 20;
    private const double BriefSeconds = 0.2;

    private readonly List<Change> _changes = [];
    private ulong _value;

    private string Name => state.Name;

    // TargetCode, StimulusCode and ResultCode are cues however fast they come, as they do in a speller.
    private bool IsCode => Name.EndsWith("Code", StringComparison.OrdinalIgnoreCase);

    /// <summary>Reads through the file once.</summary>
    public static List<Cue> Read(RecordingFile file, Bci2000Header header, long samples, ICollection<string> warnings)
    {
        List<StateCues> states =
            [.. header.States.Where(one => !ClockOrPosition().IsMatch(one.Name)).Select(one => new StateCues(one, header.Rate))];
        var window = new ByteWindow(file);
        var before = new byte[header.StateBytes];
        var held = 0;
        for (var sample = 0L; sample < samples && states.Count > 0; sample++)
        {
            var vector = window.At(header.Bytes + (sample * header.SampleBytes), header.SampleBytes)[header.ValueBytes..];
            if (vector.SequenceEqual(before))
            {
                continue;
            }

            vector.CopyTo(before);
            foreach (var one in states)
            {
                held += one.Take(vector, sample) ? 1 : 0;
            }

            while (held > MostChanges)
            {
                var busiest = states.MaxBy(one => one._changes.Count)!;
                states.Remove(busiest);
                held -= busiest._changes.Count;
                if (!busiest.IsMeasurement(sample))
                {
                    warnings.Add($"The state '{busiest.Name}' changes too often, so it gives no cues.");
                }
            }
        }

        return [.. states.Where(one => !one.IsMeasurement(samples)).SelectMany(one => one.Cues(samples)).OrderBy(cue => cue.Time)];
    }

    [GeneratedRegex("^(Source|Stimulus)Time$|Time[Ss]tamp|Pos[XYZ]$|[XYZ]pos$|^Cursor_?[XYZ]$|^__pad")]
    private static partial Regex ClockOrPosition();

    private bool Take(ReadOnlySpan<byte> vector, long sample)
    {
        var value = BitField.Read(vector, state.FirstBit, state.Bits);
        if (value == _value)
        {
            return false;
        }

        _value = value;
        _changes.Add(new(sample, value));
        return true;
    }

    private bool IsMeasurement(long samples)
    {
        if (IsCode || _changes.Count <= MostCodes)
        {
            return false;
        }

        var brief = _changes.Zip(_changes.Skip(1)).Count(pair => pair.Second.Sample - pair.First.Sample < BriefSeconds * rate);
        return _changes.Count > MostChangesPerSecond * samples / rate
            || (2 * brief > _changes.Count && _changes.DistinctBy(change => change.Value).Skip(MostCodes).Any());
    }

    private IEnumerable<Cue> Cues(long samples)
    {
        // A flag that is set throughout, such as Recording, marks nothing.
        if (_changes is [{ Sample: 0 }] && !IsCode)
        {
            yield break;
        }

        var labels = new Dictionary<ulong, string>();
        foreach (var (i, change) in _changes.Index())
        {
            var end = i + 1 < _changes.Count ? _changes[i + 1].Sample : samples;
            var label = labels.GetValueOrDefault(change.Value) ?? (labels[change.Value] = $"{Name}={change.Value}");
            var cue = new Cue(change.Sample / rate, label, (end - change.Sample) / rate);

            // `BadTrial=0` would pass for a bad span.
            if (change.Value != 0 || !cue.MarksBadSpan())
            {
                yield return cue;
            }
        }
    }

    private readonly record struct Change(long Sample, ulong Value);
}
