using Microsoft.Extensions.Logging.Abstractions;
using OnlineBci.Sessions.Sources;

namespace OnlineBci.Tests.Sources;

public sealed class FollowingTests
{
    private const double Never = double.PositiveInfinity;

    [Theory]
    [InlineData(600, 1000.64, Never)]
    [InlineData(86_400, 1000.64, Never)]
    [InlineData(-30, 1000.64, Never)]
    [InlineData(600, Never, Never)]
    [InlineData(600, Never, 1000.4)]
    public void Cues_that_come_before_the_senders_clock_is_measured_get_their_true_time(double lead, double measuredAt, double lostAt)
    {
        double[] sent = [1000, 1000.1, 1000.3];
        using var lsl = new ScriptedLsl { Lead = lead, MeasuredAt = measuredAt, LostAt = lostAt, Cues = new(sent) };
        using var stop = new CancellationTokenSource(Wait.Patience);
        var times = new List<double>();
        var reader = new MarkerReader(
            lsl,
            "cues",
            new(),
            cue =>
            {
                times.Add(cue.Time);
                stop.CancelAfter(times.Count == sent.Length ? TimeSpan.Zero : Wait.Patience);
            },
            NullLogger.Instance);

        reader.Run(stop.Token);

        Assert.Equal(sent, times, (expected, actual) => Math.Abs(expected - actual) < 1e-6);
    }

    [Fact]
    public void A_quiet_marker_stream_costs_one_thread_and_a_query_in_five_seconds()
    {
        using var lsl = new ScriptedLsl();
        using var watch = new OutletWatch(lsl, lsl.Info, _ => new(lsl, lsl, NullLogger.Instance), isSparse: true, CancellationToken.None);
        Wait.Until(
            () =>
            {
                lsl.Now += 0.5;
                Assert.False(watch.Check(heard: false));
                return lsl.Queries.Count >= 5;
            },
            () => "The outlet was not asked.");

        Assert.True(lsl.Now > 1020, $"Five queries took {lsl.Now - 1000} s.");
        Assert.Single(lsl.Queries.Distinct());
    }
}
