using OnlineBci.Core.Simulation;

namespace OnlineBci.Tests.Cli;

public sealed class IcaTests : IDisposable
{
    private const int Channels = 16;
    private const int Rate = 250;

    private readonly TempFolder _folder = new();

    [Fact]
    public void A_model_calibrated_with_ICA_and_EOG_decodes_the_EEG_alone_and_hardly_notices_blinks()
    {
        var calibration = Record("calibration.edf", seed: 1, seconds: 220, blinksPerMinute: 15, eog: true);
        var quiet = Record("quiet.edf", seed: 2, seconds: 40, blinksPerMinute: 0);
        var blinking = Record("blinking.edf", seed: 2, seconds: 40, blinksPerMinute: 30);
        string plain = _folder.File("plain.json"), cleaned = _folder.File("cleaned.json");
        string[] calibrate = ["calibrate", calibration, "--mi", "mi", "--rest", "rest"];
        double Disturbance(string model) => DecisionRow.Decode(quiet, model)
            .Zip(DecisionRow.Decode(blinking, model), (a, b) => Math.Abs(a.GraphLlr - b.GraphLlr))
            .Average();

        OnlineBciProcess.Run([.. calibrate, "--out", plain]).Succeeded();
        var outcome = OnlineBciProcess.Run([.. calibrate, "--ica", "--out", cleaned]).Succeeded();

        Assert.Contains("ocular, strongest at", outcome.Output + outcome.Log, StringComparison.Ordinal);
        Assert.InRange(Disturbance(cleaned) / Disturbance(plain), 0, 0.5);
    }

    public void Dispose() => _folder.Dispose();

    private string Record(string name, int seed, int seconds, double blinksPerMinute, bool eog = false)
    {
        var run = SimulatedRuns.Record(new EegSimulator(Channels, Rate, seed) { BlinksPerMinute = blinksPerMinute }, seed, seconds);
        var labels = run.Layout.Channels.Select(channel => channel.Label);
        var samples = run.Read().SelectMany(block => block.Values.ToArray()).Chunk(Channels);

        // The cap's first electrode is on the forehead; one below the eye sees the same blinks upside down.
        double[] values = [.. samples.SelectMany(sample => eog ? sample.Append(-sample[0]) : sample)];
        var cues = run.Cues.Select(cue => (cue.Time, cue.Duration, cue.Label));
        EdfFixture.Write(_folder.File(name), eog ? labels.Append("VEOG") : labels, Rate, values, cues);
        return _folder.File(name);
    }
}
