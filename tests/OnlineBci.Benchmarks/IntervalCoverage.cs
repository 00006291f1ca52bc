using OnlineBci.Core.Detection;
using OnlineBci.Core.Metrics;
using OnlineBci.Core.Models;
using OnlineBci.Core.Numerics;
using OnlineBci.Core.Paradigms;
using OnlineBci.Core.Signals;
using OnlineBci.Core.Simulation;
using OnlineBci.Core.Training;

namespace OnlineBci.Benchmarks;

/// <summary>
/// How often a calibration's 95% interval holds the AUC that its model then has on a long unseen session of the simulator.
/// </summary>
internal static class IntervalCoverage
{
    private const int Channels = 6;
    private const double Rate = 100;
    private const double SecondsATrial = 5.6;
    private const int UnseenTrials = 120;

    public static void Run(int rounds)
    {
        Console.WriteLine("Trials a state, cues: covered, wholly above the truth, mean width");
        var unseen = Cores.Map([0, 1, 2, 3], subject => Session(subject, seed: -1, UnseenTrials));
        foreach (var (trials, meaningless) in from count in (int[])[5, 10, 20] from blind in (bool[])[false, true] select (count, blind))
        {
            var outcomes = Cores.Map([.. Enumerable.Range(0, rounds)], seed =>
            {
                var run = Session(seed % unseen.Length, seed, trials + 2);
                var epochs = SimulatedRuns.Cues.Epochs([run.Cues]);
                epochs = meaningless ? Epoch.Shuffle(epochs, new Random(seed)) : epochs;
                epochs = [.. epochs.GroupBy(epoch => epoch.State).SelectMany(state => state.Take(trials)).OrderBy(epoch => epoch.Start)];
                var model = Calibrator.Fit(Calibrator.Prepare([run], epochs, new())).Model;
                return (Figures: model.HeldOut, Truth: meaningless ? 0.5 : AucOn(model, unseen[seed % unseen.Length]));
            });
            double Share(Func<HeldOutFigures, double, bool> holds) => outcomes.Count(one => holds(one.Figures, one.Truth)) / (double)rounds;
            Console.WriteLine(
                $"{trials}, {(meaningless ? "shuffled" : "true")}: {Share((it, truth) => it.AucLow <= truth && truth <= it.AucHigh):P1}, "
                + $"{Share((it, truth) => it.AucLow > truth):P1}, "
                + $"{outcomes.Average(one => one.Figures.AucHigh - one.Figures.AucLow):0.00}");
        }
    }

    private static EegRun Session(int subject, int seed, int trials) =>
        SimulatedRuns.Record(new EegSimulator(Channels, Rate, seed, subject), seed, 2 * trials * SecondsATrial);

    private static double AucOn(Model model, EegRun run)
    {
        var decisions = new Decoder(model, run.Layout).Decode(run.Read().Single().Values.Span);
        var states = SimulatedRuns.Cues.Epochs([run.Cues])
            .SelectMany(epoch => decisions.Skip((int)(2 * epoch.Start)).Take(10).Where(row => epoch.Holds(row.Time - 1, row.Time)),
                (epoch, row) => (epoch.State, row.Llr))
            .ToLookup(row => row.State, row => row.Llr);
        return RocCurve.Area(RocCurve.Points(states[MentalState.Rest], states[MentalState.Imagery]));
    }
}
