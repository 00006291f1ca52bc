using OnlineBci.Core.Epochs;
using OnlineBci.Core.Paradigms;

namespace OnlineBci.Core.Tests.Epochs;

public sealed class FoldsTests
{
    [Fact]
    public void The_shortest_protocol_can_be_folded_in_any_order()
    {
        var orders = Enumerable.Range(0, 1 << (2 * Folds.MinTrials)).Where(order => int.PopCount(order) == Folds.MinTrials);
        Assert.All(orders.Select(order => Run(2 * Folds.MinTrials, trial => ((order >> trial) & 1) == 1)), data =>
            Assert.All(Folds.Of(data), fold => Assert.InRange(Distance(data, fold), data.Settings.WindowSeconds, double.MaxValue)));
    }

    [Fact]
    public void A_longer_run_keeps_the_whole_gap()
    {
        var data = Run(40, trial => trial % 2 == 0);
        Assert.All(Folds.Of(data), fold => Assert.True(Distance(data, fold) > Folds.GapSeconds + data.Settings.WindowSeconds));
    }

    [Fact]
    public void A_state_that_lies_in_one_block_is_refused() =>
        Assert.Contains("come together", Assert.Throws<InputException>(() => Folds.Of(Run(40, trial => trial < 5))).Message);

    // Trials of 2 s with no pause and one window each.
    private static TrainingSet Run(int trials, Func<int, bool> imagery) => new(
        new(),
        null!,
        [.. Enumerable.Range(0, trials).Select(i => new Epoch(0, 2 * i, (2 * i) + 2, imagery(i)))],
        [.. Enumerable.Range(0, trials).Select(i => new TrainingWindow(0, (2 * i) + 2, i == 0, i, [1], []))]);

    private static double Distance(TrainingSet data, Fold fold) =>
        fold.Training.Min(a => fold.HeldOut.Min(b => Math.Abs(data.Windows[a].End - data.Windows[b].End)));
}
