using OnlineBci.Core.Numerics;
using OnlineBci.Core.Preprocessing;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Epochs;

/// <summary>Goes through the stored hops once, in any bands. Unlike <see cref="BandWindows"/>, it keeps only the current window.</summary>
internal sealed class HopReplay
{
    private readonly TrainingSet _data;
    private readonly FilterBank _bank;

    public HopReplay(TrainingSet data, IEnumerable<Band> bands)
    {
        _data = data;
        Samples = Windower.SamplesIn(data.Settings.WindowSeconds, data.Montage.Rate);
        _bank = new(data.Montage, Samples, [.. bands.Distinct()]);
    }

    /// <summary>The length of a window.</summary>
    public int Samples { get; }

    /// <summary>Pauses after each hop, with its index.</summary>
    public IEnumerable<int> Hops()
    {
        var added = new Matrix(Samples + 1, _data.Montage.Channels.Length);
        foreach (var (i, window) in _data.Windows.Index())
        {
            added.Load(window.NewSamples);
            _bank.Advance(window.Hop, added, window.NewSamples.Length / added.Columns);
            yield return i;
        }
    }

    /// <summary>The current hop's window as the Decoder would see it. It is valid until the next call.</summary>
    public Matrix Window(Band band) => _bank.Clean(_bank.Filtered(band));
}
