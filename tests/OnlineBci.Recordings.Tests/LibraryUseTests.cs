using OnlineBci.Core.Detection;
using OnlineBci.Core.Paradigms;
using OnlineBci.Core.Signals;
using OnlineBci.Core.Simulation;
using OnlineBci.Core.Training;
using OnlineBci.Recordings.Files;

namespace OnlineBci.Recordings.Tests;

/// <summary>What a user of the packages does. Core grants this project no internals for it.</summary>
public sealed class LibraryUseTests
{
    [Fact]
    public void A_short_program_calibrates_saves_and_decodes()
    {
        using var folder = new TempFolder();
        var (training, unseen) = (Simulate(seed: 1), Simulate(seed: 2));
        var paradigm = new Paradigm(Imagery: ["mi"], Rest: ["rest"]);

        ModelFile.Save(folder.File("model.json"), Calibrator.Calibrate([training], paradigm).Model);
        var decisions = new Decoder(ModelFile.Load(folder.File("model.json")), unseen.Layout).Decode(unseen.Read().Single().Values.Span);

        var right = from epoch in paradigm.Epochs([unseen.Cues])
                    from decision in decisions
                    where epoch.Holds(decision.Time - 1, decision.Time)
                    select decision.Imagery == (epoch.State == MentalState.Imagery) ? 1.0 : 0;
        Assert.InRange(right.Average(), 0.7, 1);
    }

    private static EegRun Simulate(int seed) => SimulatedRuns.Record(new EegSimulator(12, seed: seed), seed, seconds: 220);
}
