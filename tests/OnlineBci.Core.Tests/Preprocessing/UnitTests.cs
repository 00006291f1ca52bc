using OnlineBci.Core.Detection;
using OnlineBci.Core.Epochs;
using OnlineBci.Core.Settings;
using OnlineBci.Core.Simulation;
using OnlineBci.Core.Training;

namespace OnlineBci.Core.Tests.Preprocessing;

public class UnitTests
{
    [Theory]
    [InlineData("V", 1e-6, 1)]
    [InlineData("mV", 1e-3, 1)]
    [InlineData("nV", 1e3, 1)]
    [InlineData("", 1e-6, 1e6)]
    [InlineData("uV", 1e-3, 1e3)]
    [InlineData("unknown", 1e3, 1e-3)]
    [InlineData("0", 1, 1e-6)]
    public void Any_unit_gives_the_same_decisions_from_the_first_window(string unit, double factor, double guess)
    {
        var clean = Take.Of(6);
        var take = clean.With((value, _, _) => value * factor).Declaring(channel => channel with { Unit = unit });
        var decoder = new Decoder(TestModels.Small, take.Layout);
        Take.AssertSame(clean.Decode(), take.Decode(decoder), 1e-3);
        Assert.Equal(1, decoder.UnitScale / guess, 1e-9);
    }

    [Theory]
    [InlineData(1e-6)]
    [InlineData(1e3)]
    [InlineData(1e6)]
    public void A_unit_that_changes_is_flagged_and_then_guessed_again(double factor)
    {
        var clean = Take.Of(40);
        var decisions = clean.With((value, _, time) => time < 5 ? value : value * factor).Decode();
        Assert.All(
            decisions.Where(decision => decision.Time is > 7 and < 15), decision => Assert.Equal(Quality.Artifact, decision.Quality));
        Assert.All(decisions.Where(decision => decision.Time > 20), decision => Assert.True(decision.IsDecided));

        // The accumulated LLR still remembers the level of the windows that were flagged.
        Close.Equal(clean.Decode()[^10..].Select(row => row.WindowLlr), decisions[^10..].Select(row => row.WindowLlr), 1e-2);
    }

    [Theory]
    [InlineData(250, 50)]
    [InlineData(250, 60)]
    [InlineData(1000, 50)]
    public void Offset_drift_and_a_strong_hum_give_the_same_decisions_from_the_first_window(double rate, double mains)
    {
        var clean = Take.Of(6, rate: rate);
        var spoilt = clean.With((value, channel, time) =>
            value + (1e5 * Math.Cos(channel)) + (200 * time * Math.Sin(channel))
            + (250 * (channel + 1) * Math.Sin((2 * Math.PI * mains * time) + channel)));
        Take.AssertSame(clean.Decode(), spoilt.Decode(), 0.05);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Calibration_files_of_mixed_and_wrong_units_give_the_same_model(bool ica)
    {
        TrainingSet Extract(double first, double second) => Calibrator.Prepare(
            [
                Take.Of(60).With((value, _, _) => value * first).AsRun("a"),
                Take.Of(60, seed: 3).With((value, _, _) => value * second).AsRun("b"),
            ],
            SimulatedRuns.Cues,
            new DecoderSettings { Ica = ica });

        var (mixed, test) = (Extract(1e-6, 1e3), Take.Of(10, seed: 4));
        Assert.Equal([(0, 1e6), (1, 1e-3)],
            mixed.Windows.Where(window => window.IsUsable).Select(window => (window.Run, window.Hop.UnitScale)).Distinct());
        Take.AssertSame(test.Decode(Calibrator.Fit(Extract(1, 1)).Model), test.Decode(Calibrator.Fit(mixed).Model), 0.02);
    }
}
