using Microsoft.Extensions.Logging.Abstractions;
using OnlineBci.Core.Detection;
using OnlineBci.Recordings.Files;
using OnlineBci.Service;

namespace OnlineBci.Tests.Field;

/// <summary>The engine is told the time, so its deadline can be checked on however busy a machine.</summary>
public sealed class SilenceTests(SimulatedPerson person) : FieldTests(person)
{
    [Fact]
    public void No_signal_is_flagged_within_one_and_a_half_seconds_of_the_last_sample_and_then_each_hop()
    {
        const double LastAt = 100;
        var (eeg, flagged) = (Clean.Between(0, 2), new List<double>());
        void Publish(Decision decision, double stamp) => flagged.AddRange(decision.Quality == Quality.NoSignal ? [stamp] : []);

        var engine = new DecisionEngine(ModelFile.Load(Person.Model), Publish, NullLogger.Instance);
        double[] stamps = [.. eeg.Samples.Select((_, i) => LastAt - eeg.Seconds + (i / eeg.Rate))];
        var source = new Connected(FakeAmplifier.Describe(eeg));
        using var chunk = new Chunk(source, 0, [.. eeg.Samples.SelectMany(sample => sample)], stamps, clockOffset: 0, LastAt);
        engine.Handle(source, LastAt);
        engine.Handle(chunk, LastAt);

        var now = LastAt;
        while (now < LastAt + 4)
        {
            now = engine.Tick(now);
        }

        Assert.InRange(flagged[0] - LastAt, 1, 1.5);
        Assert.All(flagged.Skip(1).Zip(flagged.Skip(2)), pair => Assert.Equal(0.5, pair.Second - pair.First, 1e-9));
    }
}
