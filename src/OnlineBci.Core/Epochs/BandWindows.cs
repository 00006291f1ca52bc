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
        Data = data;
        Samples = Windower.SamplesIn(data.Settings.WindowSeconds, data.Montage.Rate);
        Band = band;
        var runs = Cores.Map([.. data.Windows.GroupBy(window => window.Run)], run => Replay(run, band).ToArray());
        _pieces = [.. runs.SelectMany(run => run)];
    }

    public TrainingSet Data { get; }

    public Band Band { get; }

    /// <summary>The length of a window.</summary>
    public int Samples { get; }

    /// <summary>A matrix to <see cref="Load"/> windows into.</summary>
    public Matrix NewSpace() => new(Samples, Data.Montage.Channels.Length);

    public Matrix Load(int window, Matrix space)
    {
        for (int i = window, missing = Samples; missing > 0; i--)
        {
            var samples = (i == window ? _pieces[i].Cleaned : null) ?? _pieces[i].NewSamples;
            var rows = Math.Min(missing, samples.Length / space.Columns);
            missing -= rows;
            space.Load(samples.AsSpan(^(rows * space.Columns)), firstRow: missing);
        }

        return space;
    }

    private IEnumerable<Piece> Replay(IEnumerable<TrainingWindow> windows, Band band)
    {
        var bank = new FilterBank(Data.Montage, Samples, band);
        var added = new Matrix(Samples + 1, Data.Montage.Channels.Length);
        foreach (var window in windows)
        {
            var count = window.NewSamples.Length / added.Columns;
            added.Load(window.NewSamples);
            bank.Advance(window.Hop, added, count);
            var filtered = bank.Filtered(band);
            var kept = Math.Min(count, Samples);
            yield return new(filtered.ToSingles(Samples - kept, kept),
                window.IsUsable && bank.Cleans ? bank.Clean(filtered).ToSingles(0, Samples) : null);
        }
    }

    /// <summary>Windows overlap, so each keeps only the samples that it adds. It is kept whole if cleaning has changed it.</summary>
    private sealed record Piece(float[] NewSamples, float[]? Cleaned);
}
