using OnlineBci.Core.Paradigms;
using OnlineBci.Sessions.Workflow;

namespace OnlineBci.Tests.Workflow;

public sealed class CueTallyTests
{
    [Fact]
    public void Trials_are_counted_through_a_flood_of_other_markers_that_is_not_kept()
    {
        var tally = new CueTally(new(["770"], ["769"]));
        for (var trial = 0; trial < 21; trial++)
        {
            tally.Add(new(5 * trial, trial % 3 == 0 ? "769" : "770"));
            for (var frame = 1; frame < 900; frame++)
            {
                tally.Add(new((5 * trial) + (frame / 200.0), $"frame {frame}"));
            }

            Assert.InRange(tally.Latest.Count, 1, 1000);
        }

        Assert.Equal((14, 7), (tally.Finished(MentalState.Imagery, 1e9), tally.Finished(MentalState.Rest, 1e9)));
    }

    [Fact]
    public void A_guided_run_of_many_trials_is_counted_exactly()
    {
        var tally = new CueTally(GuidedCues.Paradigm);
        tally.Add(new(-1, "start"));
        for (var trial = 0; trial < 1400; trial++)
        {
            tally.Add(new(7 * trial, trial % 2 == 0 ? "rest" : "mi"));
            tally.Add(new((7 * trial) + 5, "pause"));
        }

        Assert.Equal((700, 700), (tally.Finished(MentalState.Imagery, 1e9), tally.Finished(MentalState.Rest, 1e9)));
    }
}
