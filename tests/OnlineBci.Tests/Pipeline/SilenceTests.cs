using Microsoft.Extensions.Logging.Abstractions;
using OnlineBci.Core.Detection;
using OnlineBci.Recordings.Files;
using OnlineBci.Sessions.Pipeline;
using OnlineBci.Tests.Field;

namespace OnlineBci.Tests.Pipeline;

/// <summary>The guard is told the time, so its deadline can be checked on however busy a machine.</summary>
public sealed class SilenceTests(SimulatedPerson person) : FieldTests(person)
{
    [Fact]
    public void No_signal_is_flagged_within_one_and_a_half_seconds_of_the_last_sample_and_then_each_hop()
    {
        const double LastAt = 100;
        var eeg = Clean.Between(0, 2);
        var events = new EventList();
        var guard = new RealTimeGuard(new(ModelFile.Load(Person.Model), events, NullLogger.Instance));
        double[] stamps = [.. eeg.Samples.Select((_, i) => LastAt - eeg.Seconds + (i / eeg.Rate))];
        var source = new StreamOpened(FakeAmplifier.Describe(eeg));
        var chunk = new SampleChunk(source, 0, eeg.Samples.SelectMany(sample => sample).ToArray(), stamps, ClockOffset: 0, LastAt);
        guard.Handle(source, LastAt);
        guard.Handle(chunk, LastAt);

        var now = LastAt;
        while (now < LastAt + 4)
        {
            now = guard.Tick(now);
        }

        double[] flagged = [.. events.Rows.Where(row => row.Decision.Quality == Quality.NoSignal).Select(row => row.Stamp)];
        Assert.InRange(flagged[0] - LastAt, 1, 1.5);
        Assert.All(flagged.Skip(1).Zip(flagged.Skip(2)), pair => Assert.Equal(0.5, pair.Second - pair.First, 1e-9));
    }

    [Theory]
    [InlineData(2.5)]
    [InlineData(-30)]
    public void Stamps_never_go_back_when_a_sender_stalls_and_catches_up_or_runs_ahead(double lateBy)
    {
        var events = new EventList();
        var guard = new RealTimeGuard(new(ModelFile.Load(Person.Model), events, NullLogger.Instance));
        var source = new StreamOpened(FakeAmplifier.Describe(Clean));
        var now = 102.0;
        void Send(int from, int to)
        {
            var eeg = Clean.Between(from, to);
            double[] stamps = [.. eeg.Samples.Select((_, i) => 100 + from + (i / eeg.Rate) - Math.Min(lateBy, 0))];
            guard.Handle(new SampleChunk(source, from * 250, eeg.Samples.SelectMany(sample => sample).ToArray(), stamps, 0, now), now);
        }

        guard.Handle(source, now);
        Send(0, 2);
        while (now < 102 + Math.Abs(lateBy) && now < 105)
        {
            now = guard.Tick(now);
        }

        Send(2, 6);

        Assert.Contains(events.Rows, row => row.Decision.Quality == Quality.NoSignal);
        Assert.All(events.Rows.Zip(events.Rows.Skip(1)), pair => Assert.True(pair.Second.Stamp > pair.First.Stamp));
        Assert.Equal(105.996 - Math.Min(lateBy, 0), events.Rows.Last().Stamp, 0.002);
    }
}
