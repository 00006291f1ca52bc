using OnlineBci.Core.Numerics;
using OnlineBci.Core.Preprocessing;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Epochs;

/// <summary>Every calibration window in one band, as the Decoder would see it. One band at a time keeps memory small.</summary>
internal sealed class BandWindows
{
    private readonly Piece[] _pieces;

    public BandWindows(TrainingSet data, Band band)
    {
        (Data, Samples) = (data, Windower.SamplesIn(data.Settings.WindowSeconds, data.Montage.Rate));
        var runs = Cores.Map([.. data.Windows.GroupBy(window => window.Run)], run => Filter(run, band).ToArray());
        _pieces = [.. runs.SelectMany(run => run)];
    }

    public TrainingSet Data { get; }

    /// <summary>The length of a window.</summary>
    public int Samples { get; }

    /// <summary>A matrix to <see cref="Load"/> windows into.</summary>
    public Matrix NewSpace() => new(Samples, Data.Montage.Channels.Length);

    public Matrix Load(int window, Matrix space)
    {
        for (var (i, missing) = (window, Samples); missing > 0; i--)
        {
            var samples = (i == window ? _pieces[i].Cleaned : null) ?? _pieces[i].NewSamples;
            var rows = Math.Min(missing, samples.Length / space.Columns);
            missing -= rows;
            space.Load(samples.AsSpan(^(rows * space.Columns)), firstRow: missing);
        }

        return space;
    }

    private IEnumerable<Piece> Filter(IEnumerable<TrainingWindow> windows, Band band)
    {
        var (space, cleaner) = (NewSpace(), new WindowCleaner(Data.Montage, Samples));
        var sliding = new SlidingWindow(FilterDesign.BandPass(band, Data.Montage.Rate), Samples, space.Columns);
        foreach (var window in windows)
        {
            if (window.Fresh)
            {
                sliding.Reset();
            }

            var rows = window.NewSamples.Length / space.Columns;
            space.Load(window.NewSamples);
            for (var row = 0; row < rows; row++)
            {
                sliding.Add(space, row);
            }

            Array.ForEach(window.Wild, sliding.Restart);
            sliding.CopyTo(space);
            cleaner.Repair.Choose(window.IsUsable ? window.Bad : []);
            yield return new(
                space.ToSingles(rows), window.IsUsable && cleaner.Clean(space, window.UnitScale) ? space.ToSingles(Samples) : null);
        }
    }

    /// <summary>Windows overlap, so each keeps only the samples that it adds. It is kept whole if cleaning has changed it.</summary>
    private sealed record Piece(float[] NewSamples, float[]? Cleaned);
}
