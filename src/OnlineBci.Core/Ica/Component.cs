using OnlineBci.Core.Numerics;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Ica;

/// <summary>What can be measured on one independent component.</summary>
internal sealed class Component
{
    private readonly IReadOnlyList<IcaSegment> _segments;
    private readonly Matrix _rhythms;
    private readonly double _variance;
    private readonly double _rhythmVariance;

    private Component(int index, IndependentComponents all, double[][] course, IReadOnlyList<IcaSegment> segments, Matrix rhythms)
    {
        Index = index;
        Course = course;
        _segments = segments;
        _rhythms = rhythms;
        Weights = Array.ConvertAll(all.Patterns[index].ToArray(), Math.Abs);
        Strongest = Array.IndexOf(Weights, Weights.Max());
        _variance = course.Average(part => Vectors.Dot(part, part) / part.Length);
        _rhythmVariance = Products.Congruence(rhythms, all.Filters)[index, index];
        Kurtosis = (course.Average(part => part.Average(value => value * value * value * value)) / (_variance * _variance)) - 3;
    }

    public int Index { get; }

    /// <summary>Its samples in each segment.</summary>
    public double[][] Course { get; }

    /// <summary>Its size at each channel, without sign.</summary>
    public double[] Weights { get; }

    /// <summary>The channel with the largest weight.</summary>
    public int Strongest { get; }

    /// <summary>The excess kurtosis: 0 for Gaussian noise, and large for rare, large events.</summary>
    public double Kurtosis { get; }

    /// <summary>Its power, summed over the channels.</summary>
    public double Power => _variance * Vectors.Dot(Weights, Weights);

    /// <summary>The share of its own power that lies in 8–30 Hz.</summary>
    public double RhythmShare => _rhythmVariance / _variance;

    public static Component[] Measure(IndependentComponents all, IReadOnlyList<IcaSegment> segments)
    {
        var rhythms = new Matrix(all.Filters.Rows, all.Filters.Rows);
        foreach (var segment in segments)
        {
            rhythms.Add(segment.Rhythms, 1.0 / segments.Count);
        }

        double[][][] sources = [.. segments.Select(segment => Products.Multiply(segment.Eeg, all.Filters).Transposed().ToRows())];
        return [.. Enumerable.Range(0, all.Count).Select(i => new Component(i, all, [.. sources.Select(s => s[i])], segments, rhythms))];
    }

    /// <summary>The share of a channel's power in 8–30 Hz that it supplies.</summary>
    public double ShareOfRhythmsAt(int channel) => Weights[channel] * Weights[channel] * _rhythmVariance / _rhythms[channel, channel];

    /// <summary>Its largest absolute correlation with a channel of some kind; null if none worked in half of the segments.</summary>
    public double? CorrelationWith(ChannelKind kind) => _segments
        .SelectMany((segment, i) => segment.References.Where(other => other.Kind == kind).Select(other => (Own: Course[i], Other: other)))
        .GroupBy(pair => pair.Other.Key, pair => (pair.Own, pair.Other.Samples))
        .Where(pairs => 2 * pairs.Count() >= _segments.Count)
        .Max(pairs => (double?)Math.Abs(Correlation([.. pairs])));

    private static double Correlation((double[] A, double[] B)[] parts) =>
        parts.Sum(part => Vectors.Dot(part.A, part.B))
        / Math.Sqrt(parts.Sum(part => Vectors.Dot(part.A, part.A)) * parts.Sum(part => Vectors.Dot(part.B, part.B)));
}
