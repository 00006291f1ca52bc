using OnlineBci.Core.Decisions;

namespace OnlineBci.Core.Tests.Detection;

public sealed class LevelTrackerTests
{
    [Theory]
    [InlineData(2, -2, 0)]
    [InlineData(-1, -1, 0)]
    [InlineData(3, -1, 1)]
    [InlineData(-0.2, -4.2, -1)]
    [InlineData(2, 2, 1.4)]
    public void Only_what_no_task_could_give_counts_as_a_shift(double first, double second, double shift)
    {
        var tracker = new LevelTracker(stateLlr: 2, hopSeconds: 0.5);

        for (var hop = 0; hop < 1000; hop++)
        {
            tracker.Add(hop % 2 == 0 ? first : second);
        }

        Assert.Equal(shift, tracker.Shift, 0.03);
    }
}
