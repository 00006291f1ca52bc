using OnlineBci.Core.Connectivity;
using OnlineBci.Core.Numerics;
using OnlineBci.Core.Signals;
using static OnlineBci.Core.Tests.Expected.ExpectedValues;

namespace OnlineBci.Core.Tests.Connectivity;

public class ConnectivityTests
{
    public static TheoryData<int> Rates => [250, 160, 125];

    [Theory]
    [MemberData(nameof(Rates))]
    public void Coherence_and_its_Laplacian_agree_with_SciPy_and_the_reference(int rate)
    {
        var graph = Coherence(Table($"graph{rate}.window"));
        Close.Equal(Rows($"graph{rate}.scipy"), graph);
        Close.Equal(Rows($"graph{rate}.coherence"), graph);
        CoherenceGraph.AdjacencyToLaplacian(graph);
        Close.Equal(Rows($"graph{rate}.laplacian"), graph);
    }

    [Theory]
    [MemberData(nameof(Rates))]
    public void Denoising_agrees_with_the_reference(int rate)
    {
        Assert.All([DenoisingRule.Discard, DenoisingRule.Level], rule =>
            Close.Equal(Rows($"graph{rate}.{rule}"), Denoise(Table($"graph{rate}.laplacian"), new(rule, 2, 2))));
    }

    [Fact]
    public void Keeping_every_eigenpair_changes_nothing() =>
        Assert.All([Denoising.None, new(DenoisingRule.Discard, 2, 4), new(DenoisingRule.Level, 3, 3)], denoising =>
            Close.Equal(Rows("graph250.laplacian"), Denoise(Table("graph250.laplacian"), denoising)));

    [Fact]
    public void Coherence_of_a_delayed_copy_is_one()
    {
        // The signal repeats with the step of the segments, so the delay turns each segment's spectrum by the same angle.
        var random = new Random(1);
        double[] period = [.. Enumerable.Range(0, 32).Select(_ => random.NextDouble())];
        var window = Matrix.FromRows([.. Enumerable.Range(0, 256).Select(t => new[] { period[(t + 3) % 32], period[t % 32] })]);
        Close.Equal([[1, 1], [1, 1]], Coherence(window));
    }

    [Fact]
    public void Coherence_ignores_gain_and_offset_and_is_zero_for_a_silent_channel()
    {
        var window = Matrix.FromRows([.. Rows("graph250.window").Select(sample => new[] { sample[0], 500 - (3 * sample[0]), 0 })]);
        Close.Equal([[1, 1, 0], [1, 1, 0], [0, 0, 0]], Coherence(window));
    }

    [Theory]
    [InlineData(17)]
    [InlineData(74)]
    [InlineData(256)]
    public void A_pair_has_the_same_coherence_in_a_cap_of_any_size(int channels)
    {
        double[] Repeat(double[] row) => [.. Enumerable.Range(0, channels).Select(i => row[i % row.Length])];
        var expected = Rows("graph250.scipy");
        Close.Equal(
            [.. Enumerable.Range(0, channels).Select(i => Repeat(expected[i % expected.Length]))],
            Coherence(Matrix.FromRows([.. Rows("graph250.window").Select(Repeat)])));
    }

    private static Matrix Coherence(Matrix oneSecond)
    {
        var result = new Matrix(oneSecond.Columns, oneSecond.Columns);
        new WelchCoherence(oneSecond.Columns, oneSecond.Rows, rate: oneSecond.Rows, 0.25, Band.Beta).Compute(oneSecond, result);
        return result;
    }

    private static Matrix Denoise(Matrix laplacian, Denoising denoising)
    {
        var result = laplacian.Clone();
        new LaplacianDenoiser(laplacian.Rows, denoising).Denoise(result);
        return result;
    }
}
