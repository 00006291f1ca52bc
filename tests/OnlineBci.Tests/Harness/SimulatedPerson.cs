using System.Collections.Concurrent;
using OnlineBci.Core.Models;
using OnlineBci.Core.Simulation;
using OnlineBci.Recordings;

[assembly: AssemblyFixture(typeof(SimulatedPerson))]

namespace OnlineBci.Tests.Harness;

/// <summary>Recordings of one simulated person and a model from <c>calibrate</c>, made once for all tests.</summary>
public sealed class SimulatedPerson : IDisposable
{
    public const int Channels = 16;
    public const int Rate = 250;
    public const int SessionSeconds = 30;

    private readonly TempFolder _folder = new();
    private readonly Lazy<string> _calibration;
    private readonly Lazy<string> _session;
    private readonly Lazy<string> _model;
    private readonly Lazy<DecisionRow[]> _decoded;
    private readonly Lazy<DecisionRow[]> _otherDecoded;
    private readonly Lazy<Eeg> _eeg;
    private readonly ConcurrentDictionary<string, Lazy<string>> _models = new();

    public SimulatedPerson()
    {
        _calibration = new(() => Record(_folder.File("calibration.edf"), seed: 1, seconds: 220));
        _session = new(() => Record(_folder.File("session.edf"), seed: 2, SessionSeconds));
        _model = new(() => Calibrate(Calibration, "model"));
        _decoded = new(() => DecisionRow.Decode(Session, Model));
        _otherDecoded = new(() => DecisionRow.Decode(Session, OtherModel));
        _eeg = new(() => Eeg.Of(Recording.Open(Session).Signals[0]));
    }

    /// <summary>The EDF+ file that the model was fitted on, with the cues <c>mi</c> and <c>rest</c>.</summary>
    public string Calibration => _calibration.Value;

    /// <summary>A short EDF+ file that the model has not seen.</summary>
    public string Session => _session.Value;

    public string Model => _model.Value;

    /// <summary>What <c>decode</c> gives for <see cref="Session"/>.</summary>
    internal IReadOnlyList<DecisionRow> Decoded => _decoded.Value;

    /// <summary>The samples of <see cref="Session"/>.</summary>
    internal Eeg Eeg => _eeg.Value;

    /// <summary>A model that decides otherwise, being fitted on fewer trials.</summary>
    internal string OtherModel => ModelFor("other", eeg => eeg.Between(0, 150));

    /// <summary>What <c>decode</c> gives for <see cref="Session"/> with <see cref="OtherModel"/>.</summary>
    internal IReadOnlyList<DecisionRow> OtherDecoded => _otherDecoded.Value;

    /// <summary>Writes a further session as EDF+, and returns its path.</summary>
    public static string Record(string path, int seed, int seconds, int channels = Channels)
    {
        var run = SimulatedRuns.Record(new EegSimulator(channels, Rate, seed), seed, seconds);
        double[] samples = [.. run.Read().SelectMany(block => block.Values.ToArray())];
        var labels = run.Layout.Channels.Select(channel => channel.Label);
        EdfFixture.Write(path, labels, Rate, samples, run.Cues.Select(cue => (cue.Time, cue.Duration, cue.Label)));
        return path;
    }

    public void Dispose() => _folder.Dispose();

    /// <summary>A model fitted on an altered <see cref="Calibration"/>, once for each <paramref name="name"/>.</summary>
    internal string ModelFor(string name, Func<Eeg, Eeg> alter) => _models.GetOrAdd(name, _ => new(() =>
    {
        var (recording, path) = (Recording.Open(Calibration), _folder.File($"{name}.edf"));
        var eeg = alter(Eeg.Of(recording.Signals[0]));
        var cues = recording.Cues.Where(cue => cue.Time < eeg.Seconds).Select(cue => (cue.Time, cue.Duration, cue.Label));
        double[] samples = [.. eeg.Samples.SelectMany(sample => sample)];
        EdfFixture.Write(path, eeg.Channels.Select(channel => channel.Label), eeg.Rate, samples, cues);
        return Calibrate(path, name);
    })).Value;

    private string Calibrate(string recording, string name)
    {
        var path = _folder.File($"{name}.json");
        OnlineBciProcess.Run("calibrate", recording, "--mi", "mi", "--rest", "rest", "--out", path).Succeeded();
        return path;
    }
}
