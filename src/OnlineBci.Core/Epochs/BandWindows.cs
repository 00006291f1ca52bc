using OnlineBci.Core.Numerics;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Epochs;

/// <summary>Every calibration window in one band, as the Decoder would see it. One band at a time keeps memory small.</summary>
internal sealed class BandWindows
{
    // Windows overlap, so each keeps only the samples that it adds. It is kept whole if cleaning has changed it.
    private readonly float[][] _added;
    private readonly float[]?[] _cleaned;

    public BandWindows(TrainingSet data, Band band)
    {
        Data = data;
        Samples = data.WindowSamples;
        _added = new float[data.Windows.Length][];
        _cleaned = new float[]?[data.Windows.Length];
        Filter(band);
    }

    public TrainingSet Data { get; }

    public Band Band { get; private set; }

    /// <summary>The length of a window.</summary>
    public int Samples { get; }

    /// <summary>Goes on to another band, in the same memory.</summary>
    public void Filter(Band band)
    {
        Band = band;

        // The filters start afresh with each stretch, so stretches can be filtered side by side.
        int[] starts = [.. Enumerable.Range(0, Data.Windows.Length).Where(i => i == 0 || Data.Windows[i].Hop.Fresh), Data.Windows.Length];
        Cores.For(starts.Length - 1, () =>
        {
            var replay = new HopReplay(Data, [band]);
            return stretch => Store(replay, starts[stretch]..starts[stretch + 1]);
        });
    }

    /// <summary>A matrix to <see cref="Load"/> windows into.</summary>
    public Matrix NewSpace() => new(Samples, Data.Montage.Channels.Length);

    public Matrix Load(int window, Matrix space)
    {
        for (int i = window, missing = Samples; missing > 0; i--)
        {
            var samples = (i == window ? _cleaned[i] : null) ?? _added[i];
            var rows = Math.Min(missing, samples.Length / space.Columns);
            missing -= rows;
            Singles.ToRows(samples.AsSpan(^(rows * space.Columns)), space, firstRow: missing);
        }

        return space;
    }

    /// <summary>Gives each wanted window with its index to a step, on all cores. Each worker makes its own step.</summary>
    public void ForEach(Func<int, bool> isWanted, Func<Action<int, Matrix>> makeStep)
    {
        int[] wanted = [.. Enumerable.Range(0, Data.Windows.Length).Where(isWanted)];
        Cores.For(wanted.Length, () =>
        {
            var space = NewSpace();
            var step = makeStep();
            return at => step(wanted[at], Load(wanted[at], space));
        });
    }

    private void Store(HopReplay replay, Range windows)
    {
        foreach (var i in replay.Hops(windows))
        {
            var filtered = replay.Bank.Filtered(Band);
            var rows = Math.Min(Data.Windows[i].NewSamples.Length / filtered.Columns, Samples);
            _added[i] = Singles.OfRows(filtered, Samples - rows, rows, _added[i]);
            var isChanged = Data.Windows[i].IsUsable && replay.Bank.Cleans;
            _cleaned[i] = isChanged ? Singles.OfRows(replay.Bank.Clean(filtered), 0, Samples, _cleaned[i]) : null;
        }
    }
}
