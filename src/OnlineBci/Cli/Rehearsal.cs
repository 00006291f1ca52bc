using OnlineBci.Core.Simulation;
using OnlineBci.Core.Training;

namespace OnlineBci.Cli;

/// <summary>Compiling takes a third of a calibration's time. A tiny one gets it done on another core while the files are read.</summary>
internal static class Rehearsal
{
    public static void StartCalibration()
    {
        if (Environment.ProcessorCount > 1)
        {
            _ = Task.Run(() =>
            {
                var run = SimulatedRuns.Record(new EegSimulator(channels: 4, rate: 100), seed: 0, seconds: 90);
                Calibrator.Calibrate([run], SimulatedRuns.Cues).Model.ToJson();
            });
        }
    }
}
