using OnlineBci.Core.Detection;
using OnlineBci.Core.Features;
using OnlineBci.Core.Models;
using OnlineBci.Core.Numerics;
using OnlineBci.Core.Paradigms;
using OnlineBci.Core.Signals;
using OnlineBci.Core.Simulation;
using OnlineBci.Core.Tests.Preprocessing;

namespace OnlineBci.Core.Tests.Detection;

public sealed class AnotherDayTests
{
    private static readonly Take Today = Take.Of(200, seed: 4);

    // Each electrode picks up some of the next one's signal, and the amplifier has another gain.
    private static readonly Take Shifted = Mixed(sample => [.. sample.Select((value, i) => 0.6 * (value + (0.6 * sample[(i + 1) % 8])))]);

    [Fact]
    public void Adapting_wins_back_what_a_shifted_cap_costs_and_the_saved_model_keeps_it()
    {
        var usual = Accuracy(Today.Decode());
        var (rows, adaptation, watch) = Follow(Shifted, adapts: true);
        var saved = Model.Parse(adaptation.Model.ToJson());

        Assert.InRange(Accuracy(Shifted.Decode()), 0, usual - 0.12);
        Assert.InRange(Accuracy(rows), usual - 0.06, 1);
        Assert.InRange(Accuracy(Shifted.Decode(saved)), usual - 0.06, 1);
        Assert.False(watch.HasDrifted);
        Assert.False(Follow(Shifted, adapts: false, saved).Watch.HasDrifted);
    }

    [Fact]
    public void Adapting_costs_little_on_the_same_day() =>
        Assert.InRange(Accuracy(Follow(Today, adapts: true).Rows), Accuracy(Today.Decode()) - 0.04, 1);

    [Fact]
    public void Rest_trials_alone_do_not_turn_rest_into_imagery()
    {
        var simulator = new EegSimulator(8, seed: 9);
        var samples = new double[120 * 250 * 8];
        simulator.Fill(samples);
        var rest = new Take(simulator.Layout, samples, [.. Enumerable.Range(0, 20).Select(i => new Cue(6.0 * i, "rest", 5))]);
        var trials = rest.Cues.Select(cue => new Epoch(0, cue.Time, cue.Time + 5, MentalState.Rest));

        var adapted = Follow(rest, adapts: true, trials: trials).Rows;

        Assert.InRange(adapted.Count(row => row.Imagery), 0, rest.Decode().Count(row => row.Imagery) + (adapted.Length / 20));
    }

    [Fact]
    public void Drift_is_found_for_a_shifted_cap_another_reference_and_another_gain_but_not_on_the_same_day()
    {
        Take[] changed =
            [Shifted, Mixed(sample => [.. sample.Select(value => value - sample.Average())]), Today.With((value, _, _) => 3 * value)];

        Assert.All(changed, take => Assert.True(Follow(take, adapts: false).Watch.HasDrifted));
        Assert.InRange(Follow(Today, adapts: false).Watch.Drift!.Value, 0.01, 0.8);
    }

    [Fact]
    public void Recentring_carries_the_days_covariance_to_the_calibrations()
    {
        Matrix calibration = Matrix.FromRows([[2, 1], [1, 3]]), day = Matrix.FromRows([[5, -1], [-1, 1]]);

        var (_, filter) = Recentring.Between(new BandCentre(Band.Alpha, Triangle.Pack(calibration)), day, seconds: 1e9);

        Close.Equal([2, 1, 3], Triangle.Pack(Products.Congruence(day, filter.Transposed())), 2e-3);
    }

    private static Take Mixed(Func<double[], double[]> mix) => Today with { Samples = [.. Today.Samples.Chunk(8).SelectMany(mix)] };

    private static double Accuracy(Decision[] rows) => SimulatedRuns.Cues.Epochs([Today.Cues])
        .SelectMany(trial => rows.Where(row => trial.Holds(row.Time - 1, row.Time)), (trial, row) => (trial.State, row.Imagery))
        .GroupBy(one => one.State).Average(state => state.Average(one => one.Imagery == (state.Key == MentalState.Imagery) ? 1.0 : 0));

    private static (Decision[] Rows, Adaptation Adaptation, SignalWatch Watch) Follow(
        Take take, bool adapts, Model? model = null, IEnumerable<Epoch>? trials = null)
    {
        var decoder = new Decoder(model ?? TestModels.Small, take.Layout);
        var (watch, adaptation, rows) = (new SignalWatch(decoder, adapts), new Adaptation(decoder.Model), new List<Decision>());
        var awaited = new Queue<Epoch>(adapts ? trials ?? SimulatedRuns.Cues.Epochs([take.Cues]) : []);
        foreach (var sample in take.Samples.Chunk(8))
        {
            if (decoder.Push(sample, out var row))
            {
                rows.Add(row);
                watch.Observe();
                if (awaited.TryPeek(out var next) && next.End <= row.Time && watch.Recall(awaited.Dequeue()) is { } trial)
                {
                    decoder.Use(adaptation = adaptation.After(trial));
                    watch.Follow(adaptation);
                }
            }
        }

        return ([.. rows], adaptation, watch);
    }
}
