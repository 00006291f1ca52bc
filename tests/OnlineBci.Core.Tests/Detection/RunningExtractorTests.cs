using OnlineBci.Core.Features;
using OnlineBci.Core.Numerics;
using OnlineBci.Core.Preprocessing;
using OnlineBci.Core.Tests.Preprocessing;

namespace OnlineBci.Core.Tests.Detection;

public sealed class RunningExtractorTests
{
    [Theory]
    [InlineData(0.5, false)]
    [InlineData(0.0625, false)]
    [InlineData(0.3, true)]
    [InlineData(0.99, false)]
    [InlineData(1, true)]
    public void Running_features_are_those_of_each_whole_window_through_faults_and_gaps(double hopSeconds, bool hasIca)
    {
        // In the wrong unit, with a channel that goes flat, one that goes wild, and a burst on all.
        var take = Take.Of(seconds: 30).With((value, channel, time) =>
            channel == 3 && time is > 4 and < 6 ? 0
            : (channel == 5 && time is > 11 and < 11.2) || time is > 17 and < 17.1 ? 1e9 * value
            : value / 1000);
        var content = TestModels.Small.Content;
        double[][] mixing = [.. Enumerable.Range(0, 8).Select(i => Enumerable.Range(0, 8).Select(j => i == j ? 1 : 0.02 * i).ToArray())];
        var montage = content.Montage with { Ica = hasIca ? new(mixing, ["ocular"]) : null };
        var signal = new Preprocessor(montage, take.Layout, windowSeconds: 1, hopSeconds);
        var bank = new FilterBank(montage, 250, content.Detector.Bands);
        var branches = content.Detector.Branches
            .Select(branch => (Branch: branch, Running: branch.CreateRunningExtractor(250), Whole: branch.CreateExtractor(250))).ToList();
        var (random, windower, states) = (new Random(1), signal.Windower, new HashSet<WindowState>());
        foreach (var (i, sample) in take.Samples.Chunk(8).Index())
        {
            if (i == 6010)
            {
                signal.Reset();
            }

            if (signal.Push(sample))
            {
                bank.Advance(signal.Hop, windower.NewSamples, windower.NewSampleCount);
                states.Add(signal.Hop.State);

                // Some windows are left out, as when another scorer decides them.
                foreach (var (branch, running, whole) in branches.Where(_ => signal.Hop.IsUsable && random.Next(10) > 0))
                {
                    double[] expected = new double[branch.FeatureCount], actual = new double[branch.FeatureCount];
                    running.Extract(bank, actual);
                    whole(bank.Clean(bank.Filtered(branch.Band)), expected);
                    Close.Equal(expected, actual, 1e-8);
                }
            }
            else if (windower.IsFull && random.Next(60) == 0)
            {
                bank.Anticipate(windower.NewSamples, windower.Gathered);
                branches.ForEach(one => one.Running.Prepare(bank, windower.Missing));
            }
        }

        Assert.Equal(Enum.GetValues<WindowState>(), states.Order());
        Assert.Equal(1000, bank.UnitScale, 1e-6);
    }

    [Fact]
    public void A_burst_that_has_left_a_running_scatter_leaves_no_trace()
    {
        var (scatter, sum) = (new RunningScatter(capacity: 4, columns: 2), new Matrix(2, 2));
        scatter.Enqueue(Matrix.FromRows([[1e12, -1e12], [1, 2], [3, 4]]), 3);
        scatter.Dequeue(1);
        scatter.Enqueue(Matrix.FromRows([[5, 6], [7, 8]]), 2);
        scatter.UpperTo(sum);
        Assert.Equal([84, 100, 120], Triangle.Pack(sum));
    }
}
