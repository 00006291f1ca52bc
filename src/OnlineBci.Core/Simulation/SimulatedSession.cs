using OnlineBci.Core.Paradigms;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Simulation;

/// <summary>
/// Leads a simulated subject through endless cued trials, each after a pause of 1 to 2 s at rest.
/// Every four trials hold two of each class, in random order.
/// </summary>
[Experimental(Preview.Id)]
public sealed class SimulatedSession(EegSimulator simulator, int seed)
{
    /// <summary>The length of a trial.</summary>
    public const double TrialSeconds = 4;

    private static readonly string[] Block = [GuidedCues.Imagery, GuidedCues.Imagery, GuidedCues.Rest, GuidedCues.Rest];

    private readonly SeededNoise _noise = new(seed, SeededNoise.Use.Trials);
    private readonly List<string> _undrawn = [];
    private long _position;
    private long _phaseEnd;
    private bool _pausing;

    /// <summary>Writes the next whole samples, and adds the cues that begin among them, timed in seconds from the first sample.</summary>
    public void Fill(Span<double> values, ICollection<Cue> cues)
    {
        var channels = simulator.Layout.Channels.Count;
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length % channels, 0);
        while (!values.IsEmpty)
        {
            if (_position == _phaseEnd)
            {
                BeginPhase(cues);
            }

            var count = (int)Math.Min(values.Length / channels, _phaseEnd - _position);
            simulator.Fill(values[..(count * channels)]);
            values = values[(count * channels)..];
            _position += count;
        }
    }

    private void BeginPhase(ICollection<Cue> cues)
    {
        var rate = simulator.Layout.Rate;
        _pausing = !_pausing;
        _phaseEnd += (long)Math.Round(rate * (_pausing ? _noise.Uniform(1, 2) : TrialSeconds));
        var label = _pausing ? null : DrawLabel();
        simulator.Imagining = label == GuidedCues.Imagery;
        if (label is not null)
        {
            cues.Add(new(_position / rate, label, TrialSeconds));
        }
    }

    private string DrawLabel()
    {
        if (_undrawn.Count == 0)
        {
            _undrawn.AddRange(Block);
        }

        var label = _undrawn[(int)_noise.Uniform(0, _undrawn.Count)];
        _undrawn.Remove(label);
        return label;
    }
}
