using OnlineBci.Core.Epochs;
using OnlineBci.Core.Paradigms;
using OnlineBci.Core.Preprocessing;

namespace OnlineBci.Core.Tests.Epochs;

public sealed class FoldsTests
{
    [Fact]
    public void The_shortest_protocol_can_be_folded_in_any_order()
    {
        var orders = Enumerable.Range(0, 1 << (2 * Paradigm.MinTrials)).Where(order => int.PopCount(order) == Paradigm.MinTrials);
        Assert.All(orders.Select(order => Run(2 * Paradigm.MinTrials, trial => ((order >> trial) & 1) == 1)), data =>
            Assert.All(BlockFolds.Of(data), fold => Assert.InRange(Distance(data, fold), data.Settings.WindowSeconds, double.MaxValue)));
    }

    [Fact]
    public void A_longer_run_keeps_the_whole_gap()
    {
        var data = Run(40, trial => trial % 2 == 0);
        Assert.All(BlockFolds.Of(data), fold => Assert.True(Distance(data, fold) > BlockFolds.GapSeconds + data.Settings.WindowSeconds));
    }

    [Fact]
    public void A_state_that_lies_in_one_block_is_refused() =>
        Assert.Contains("come together", Assert.Throws<InputException>(() => BlockFolds.Of(Run(40, trial => trial < 5))).Message);

    // Trials of 2 s with no pause and one window each.
    private static TrainingSet Run(int trials, Func<int, bool> imagery) => new(
        new(),
        null!,
        [.. Enumerable.Range(0, trials).Select(i => new Epoch(0, 2 * i, (2 * i) + 2, imagery(i) ? MentalState.Imagery : MentalState.Rest))],
        [.. Enumerable.Range(0, trials).Select(i => new TrainingWindow(0, (2 * i) + 2, new() { State = WindowState.Good }, i, []))]);

    private static double Distance(TrainingSet data, Fold fold) =>
        fold.Training.Min(a => fold.HeldOut.Min(b => Math.Abs(data.Windows[a].End - data.Windows[b].End)));
}
