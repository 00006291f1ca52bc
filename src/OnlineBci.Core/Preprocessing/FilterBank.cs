using OnlineBci.Core.Numerics;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Preprocessing;

/// <summary>
/// Band-pass ▸ unit ▸ repair ▸ ICA, a hop at a time. The Decoder feeds it live hops and calibration stored ones, so both see the
/// same windows.
/// </summary>
internal sealed class FilterBank(Montage montage, int samples, params Band[] bands)
{
    private readonly SlidingWindow[] _filters =
    [
        .. bands.Select(band => new SlidingWindow(
            band == Band.Unfiltered ? [new(1, 0, 0, 0, 0)] : FilterDesign.BandPass(band, montage.Rate), samples, montage.Channels.Length)),
    ];

    private readonly ChannelRepair _repair = new(montage.Limits);
    private readonly Matrix? _ica = montage.Ica is { Removed.Length: > 0 } ica ? Matrix.FromRows(ica.Matrix).Transposed() : null;

    // All bands share these, which so stay in the cache.
    private readonly Matrix _window = new(samples, montage.Channels.Length);
    private readonly Matrix _withoutComponents = new(samples, montage.Channels.Length);
    private double _unitScale = 1;

    /// <summary>The channels rebuilt in the last window. It stays the same object until they change.</summary>
    public IReadOnlyList<string> Repaired { get; private set; } = [];

    /// <summary>Whether <see cref="Clean"/> changes the windows of the last hop.</summary>
    public bool Cleans => _unitScale != 1 || _repair.IsActive || _ica is not null;

    /// <summary>Takes a hop, whose samples are the first <paramref name="count"/> rows of <paramref name="newSamples"/>.</summary>
    public void Advance(in Hop hop, Matrix newSamples, int count)
    {
        foreach (var filter in _filters)
        {
            if (hop.Fresh)
            {
                filter.Reset();
            }

            for (var row = 0; row < count; row++)
            {
                filter.Add(newSamples, row);
            }

            foreach (var channel in hop.Wild.Span)
            {
                filter.Restart(channel);
            }
        }

        _unitScale = hop.UnitScale;
        if (_repair.Choose(hop.Bad.Span))
        {
            Repaired = [.. hop.Bad.ToArray().Select(channel => montage.Channels[channel])];
        }
    }

    /// <summary>The last window in one of the bands, not yet cleaned. Like every window from here, it is valid until the next.</summary>
    public Matrix Filtered(Band band)
    {
        _filters[Array.IndexOf(bands, band)].CopyTo(_window);
        return _window;
    }

    /// <summary>Rebuilds the bad channels of a window, in place.</summary>
    public Matrix Repair(Matrix window)
    {
        _repair.Apply(window);
        return window;
    }

    /// <summary>Scales a window, rebuilds its bad channels, and only then applies ICA, which would spread them over all others.</summary>
    public Matrix Clean(Matrix window)
    {
        if (!Cleans)
        {
            return window;
        }

        window.CopyTo(_window);
        _window.Scale(_unitScale);
        _repair.Apply(_window);
        if (_ica is null)
        {
            return _window;
        }

        Products.Multiply(_window, _ica, _withoutComponents);
        return _withoutComponents;
    }
}
