using OnlineBci.Core.Simulation;
using OnlineBci.Core.Training;

namespace OnlineBci.Cli;

/// <summary>
/// Compiling takes much of a short calibration's time. A tiny one gets it done on another core while the command line, the settings
/// and the files are read.
/// </summary>
internal static class Rehearsal
{
    public static void StartFor(string[] args)
    {
        if (args is ["calibrate", ..] && Environment.ProcessorCount > 1)
        {
            _ = Task.Factory.StartNew(Calibrate, TaskCreationOptions.LongRunning);
        }
    }

    private static void Calibrate()
    {
        var run = SimulatedRuns.Record(new EegSimulator(channels: 4, rate: 100), seed: 0, seconds: 90);
        Calibrator.Calibrate([run], SimulatedRuns.Cues).Model.ToJson();
    }
}
