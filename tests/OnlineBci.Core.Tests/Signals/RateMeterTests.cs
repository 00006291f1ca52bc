using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Tests.Signals;

public sealed class RateMeterTests
{
    private const double Rate = 250;

    [Theory]
    [InlineData(0, 1, 0)]
    [InlineData(256, 1, 0)]
    [InlineData(25, 1, 0.002)]
    [InlineData(200, 10, 0.02)]
    [InlineData(500, 32, 0.02)]
    [InlineData(0, 25, 0.05)]
    public void Chunks_dated_back_from_their_arrival_show_the_true_rate(double declared, int chunk, double jitter) =>
        Assert.All(Corrections(declared, Arrivals(chunk, jitter, declared > 0 ? 1 / declared : 0, 1)), rate => Assert.Equal(Rate, rate));

    [Theory]
    [InlineData(251.5, 1, 0, 0)]
    [InlineData(250, 30, 0.08, 0)]
    [InlineData(250, 125, 0.08, 0)]
    [InlineData(250, 12, 0.08, 0.004)]
    public void Drift_jitter_and_clumps_leave_the_declared_rate(double declared, int chunk, double jitter, double spacing) =>
        Assert.All(Enumerable.Range(0, 50).SelectMany(seed => Corrections(declared, Arrivals(chunk, jitter, spacing, seed))), Assert.Null);

    [Theory]
    [InlineData(200, 0.1)]
    [InlineData(300, 2)]
    [InlineData(2000, -3)]
    public void Gaps_leave_the_declared_rate(int every, double seconds) =>
        Assert.All(Corrections(Rate, [.. Enumerable.Range(0, 10_000).Select(i => (i / Rate) + (i / every * seconds))]), Assert.Null);

    private static double[] Arrivals(int chunk, double jitter, double spacing, int seed)
    {
        var random = new Random(seed);
        return
        [
            .. from n in Enumerable.Range(1, 10_000 / chunk)
               let arrival = (n * chunk / Rate) + (jitter * random.NextDouble())
               from i in Enumerable.Range(1, chunk)
               select arrival - ((chunk - i) * spacing),
        ];
    }

    // As judged live, and from a whole file.
    private static double?[] Corrections(double declared, double[] stamps)
    {
        var live = new RateMeter(declared);
        foreach (var stamp in stamps.TakeWhile(_ => !live.HasSeenEnough))
        {
            live.Add(stamp);
        }

        var file = new RateMeter(declared);
        Array.ForEach(stamps, file.Add);
        return [live.Correction(), file.Correction()];
    }
}
