using OnlineBci.Core.Numerics;
using OnlineBci.Core.Preprocessing;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Epochs;

/// <summary>Goes through the stored hops once, in any bands. Unlike <see cref="BandWindows"/>, it keeps only the current window.</summary>
internal sealed class HopReplay
{
    private readonly TrainingSet _data;

    public HopReplay(TrainingSet data, IEnumerable<Band> bands)
    {
        _data = data;
        Bank = new(data.Montage, Samples, [.. bands.Distinct()]);
    }

    /// <summary>The length of a window.</summary>
    public int Samples => _data.WindowSamples;

    public FilterBank Bank { get; }

    /// <summary>Pauses after each hop, with its index. A range must start with a fresh hop.</summary>
    public IEnumerable<int> Hops(Range? range = null)
    {
        var (first, count) = (range ?? Range.All).GetOffsetAndLength(_data.Windows.Length);
        for (var i = first; i < first + count; i++)
        {
            Cores.ThrowIfCancelled();
            Bank.Replay(_data.Windows[i].Hop, _data.Windows[i].NewSamples);
            yield return i;
        }
    }

    /// <summary>The same, pausing only at the labelled windows.</summary>
    public IEnumerable<int> LabelledHops() => Hops().Where(i => _data.Windows[i].IsLabelled);

    /// <summary>The current hop's window as the Decoder would see it. It is valid until the next call.</summary>
    public Matrix Window(Band band) => Bank.Clean(Bank.Filtered(band));
}
