namespace OnlineBci.Core.Decisions;

/// <summary>
/// Finds a shift of the scores' level, without cues. Over half a minute nobody imagines for more than half of the time, and nobody rests
/// more than always. So what the running mean has beyond that range is a shift, and inside it nothing is changed. A long rest stays rest.
/// </summary>
/// <param name="stateLlr">The mean LLR of a window of imagery, and minus that of rest. With 0 it does nothing.</param>
/// <param name="hopSeconds">The time between windows.</param>
internal sealed class LevelTracker(double stateLlr, double hopSeconds)
{
    private const double MemorySeconds = 25;

    // Uncued rest is seldom as deep as that between two efforts.
    private const double DeepestShare = 0.6;

    // Even imagery that never ends keeps a part of its evidence.
    private const double LargestShare = 0.7;

    private readonly double _step = 1 - Math.Exp(-hopSeconds / MemorySeconds);
    private double _mean;

    public double Shift => Math.Clamp(
        _mean - Math.Clamp(_mean, -DeepestShare * stateLlr, 0), -LargestShare * stateLlr, LargestShare * stateLlr);

    public void Add(double windowLlr) => _mean += _step * (windowLlr - _mean);

    public void Reset() => _mean = 0;
}
