using OnlineBci.Core.Models;
using OnlineBci.Core.Settings;
using OnlineBci.Core.Simulation;
using OnlineBci.Core.Training;

namespace OnlineBci.Core.Tests;

/// <summary>Models calibrated on a short simulated session.</summary>
internal static class TestModels
{
    private static readonly Lazy<Model> EightChannels = new(() => Calibrate(8));

    /// <summary>8 channels at 250 Hz.</summary>
    public static Model Small => EightChannels.Value;

    public static Model Calibrate(int channels, double rate = 250, double seconds = 120)
    {
        var run = SimulatedRuns.Record(new EegSimulator(channels, rate, seed: 1), seed: 1, seconds);
        return Calibrator.Fit(Calibrator.Prepare([run], SimulatedRuns.Cues, new DecoderSettings())).Model;
    }
}
