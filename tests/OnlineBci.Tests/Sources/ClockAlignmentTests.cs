using OnlineBci.Sessions.Sources;

namespace OnlineBci.Tests.Sources;

public sealed class ClockAlignmentTests
{
    [Fact]
    public void A_foreign_clock_that_drifts_stays_aligned_and_cues_on_either_clock_agree()
    {
        var clock = new ClockAlignment();
        var random = new Random(1);
        double now = 0, stamp = 0, local = 0;
        for (var taken = 5000.0; taken < 6200; taken += 0.05)
        {
            (now, stamp) = (taken + (0.03 * random.NextDouble()), 1.7e9 + (taken * 1.0012));
            local = stamp + clock.OffsetOfEeg(stamp, 0, now) - taken;
        }

        Assert.InRange(local, -0.005, 0.02);
        Assert.Equal(now, clock.TimeOfCue(stamp, now)!.Value, 0.05);
        Assert.Equal(now + 2, clock.TimeOfCue(now + 2, now));
        Assert.Null(clock.TimeOfCue(12, now));
    }
}
