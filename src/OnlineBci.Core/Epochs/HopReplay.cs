using OnlineBci.Core.Numerics;
using OnlineBci.Core.Preprocessing;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Epochs;

/// <summary>Goes through the stored hops once, in any bands. Unlike <see cref="BandWindows"/>, it keeps only the current window.</summary>
internal sealed class HopReplay
{
    private readonly TrainingSet _data;
    private readonly Matrix _added;

    public HopReplay(TrainingSet data, IEnumerable<Band> bands)
    {
        _data = data;
        Samples = Windower.SamplesIn(data.Settings.WindowSeconds, data.Montage.Rate);
        Bank = new(data.Montage, Samples, [.. bands.Distinct()]);
        _added = new(Samples + 1, data.Montage.Channels.Length);
    }

    /// <summary>The length of a window.</summary>
    public int Samples { get; }

    public FilterBank Bank { get; }

    /// <summary>Pauses after each hop, with its index. A range must start with a fresh hop.</summary>
    public IEnumerable<int> Hops(Range? range = null)
    {
        var (first, count) = (range ?? Range.All).GetOffsetAndLength(_data.Windows.Length);
        for (var i = first; i < first + count; i++)
        {
            Cores.ThrowIfCancelled();
            var window = _data.Windows[i];
            _added.Load(window.NewSamples);
            Bank.Advance(window.Hop, _added, window.NewSamples.Length / _added.Columns);
            yield return i;
        }
    }

    /// <summary>The same, pausing only at the labelled windows.</summary>
    public IEnumerable<int> LabelledHops() => Hops().Where(i => _data.Windows[i].IsLabelled);

    /// <summary>The current hop's window as the Decoder would see it. It is valid until the next call.</summary>
    public Matrix Window(Band band) => Bank.Clean(Bank.Filtered(band));
}
