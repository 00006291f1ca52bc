using OnlineBci.Core.Numerics;

namespace OnlineBci.Core.Preprocessing;

/// <summary>Unit ▸ repair ▸ ICA, on a window in any band. Repair comes first, as ICA would spread a bad channel over all others.</summary>
internal sealed class WindowCleaner(Montage montage, int samples)
{
    private readonly Matrix? _ica = montage.Ica is { Removed.Length: > 0 } ica ? Matrix.FromRows(ica.Matrix).Transposed() : null;
    private readonly Matrix _cleaned = new(samples, montage.Channels.Length);

    public ChannelRepair Repair { get; } = new(montage.Baseline);

    /// <summary>Works in place, and tells whether there was anything to do.</summary>
    public bool Clean(Matrix window, double unitScale)
    {
        if (unitScale != 1)
        {
            window.Scale(unitScale);
        }

        Repair.Apply(window);
        if (_ica is not null)
        {
            Products.Multiply(window, _ica, _cleaned);
            _cleaned.CopyTo(window);
        }

        return unitScale != 1 || Repair.IsActive || _ica is not null;
    }
}
