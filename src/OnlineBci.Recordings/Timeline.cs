using OnlineBci.Core.Signals;

namespace OnlineBci.Recordings;

/// <summary>Fills the values with the next samples, each with all its channels.</summary>
internal delegate void NextSamples(Span<double> values);

/// <summary>A stretch without a gap: its first sample, counted from 0, and that sample's time.</summary>
internal readonly record struct Segment(long First, double Time);

/// <summary>The times of evenly spaced samples, for all formats that store no stamp with each. It cuts the samples into blocks.</summary>
internal sealed record Timeline(double Rate, long Samples, List<Segment> Segments, long MaxBlockSamples = long.MaxValue)
{
    /// <summary>Bounds the buffers, however long a segment is.</summary>
    public const int MaxBlockValues = 1 << 16;

    private static readonly Comparer<Segment> ByFirst = Comparer<Segment>.Create((a, b) => a.First.CompareTo(b.First));

    public double TimeOf(long sample) =>
        TimeOf(sample, Segments[Segments.BinarySearch(new(sample, 0), ByFirst) is var found && found < 0 ? ~found - 1 : found]);

    /// <summary>Each enumeration opens the file anew, and has <paramref name="start"/> begin at its first sample.</summary>
    public IEnumerable<SampleBlock> Read<TFile>(int width, Func<TFile> open, Func<TFile, NextSamples> start)
        where TFile : IDisposable
    {
        using var file = open();
        var next = start(file);
        var times = new double[Math.Min(Math.Min(Samples, MaxBlockSamples), MaxBlockValues / width)];
        var values = new double[times.Length * width];
        foreach (var (index, segment) in Segments.Index())
        {
            var end = index + 1 < Segments.Count ? Segments[index + 1].First : Samples;
            for (var first = segment.First; first < end; first += times.Length)
            {
                var count = (int)Math.Min(times.Length, end - first);
                next(values.AsSpan(0, count * width));
                for (var i = 0; i < count; i++)
                {
                    times[i] = TimeOf(first + i, segment);
                }

                yield return new(values.AsMemory(0, count * width), times.AsMemory(0, count), index > 0 && first == segment.First);
            }
        }
    }

    private double TimeOf(long sample, Segment segment) => segment.Time + ((sample - segment.First) / Rate);
}
