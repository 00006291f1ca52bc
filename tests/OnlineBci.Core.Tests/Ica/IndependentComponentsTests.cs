using OnlineBci.Core.Ica;
using OnlineBci.Core.Numerics;

namespace OnlineBci.Core.Tests.Ica;

public sealed class IndependentComponentsTests
{
    [Theory]
    [InlineData(4, 4)]
    [InlineData(12, 12)]
    [InlineData(5, 9)]
    public void Mixed_sources_are_recovered_also_from_more_channels_than_sources(int sources, int channels)
    {
        var random = new Random(sources);
        var mixing = Draw(sources, channels, () => random.NextDouble() - 0.5);
        double Laplace() => Math.Log((1 - random.NextDouble()) / (1 - random.NextDouble()));
        Matrix[] stretches = [.. Enumerable.Range(0, 20).Select(_ => Products.Multiply(Draw(1000, sources, Laplace), mixing))];

        var found = IndependentComponents.Fit(stretches);

        // Each source reaches one component, and each a different one.
        Assert.Equal(sources, found.Count);
        double[][] gains = [.. Products.Multiply(mixing, found.Filters).ToRows().Select(row => row.Select(gain => gain * gain).ToArray())];
        Assert.All(gains, row => Assert.InRange(row.Max() / row.Sum(), 0.99, 1));
        Assert.Distinct(gains.Select(row => Array.IndexOf(row, row.Max())));
        Close.Equal(stretches[0].ToRows(), Products.Multiply(Products.Multiply(stretches[0], found.Filters), found.Patterns), 1e-8);
    }

    private static Matrix Draw(int rows, int columns, Func<double> next) =>
        Matrix.FromRows([.. Enumerable.Range(0, rows).Select(_ => Enumerable.Range(0, columns).Select(_ => next()).ToArray())]);
}
