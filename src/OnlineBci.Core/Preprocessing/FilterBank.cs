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

    // A tile longer than a window, so that a product may start at any of their rows.
    private readonly Matrix _recent = new(samples + Matrix.TileRows, montage.Channels.Length);
    private readonly Matrix _recentWithoutComponents =
        montage.Ica is null ? Matrix.Empty : new(samples + Matrix.TileRows, montage.Channels.Length);

    private Matrix? _stored;

    /// <summary>The channels rebuilt in the last window. It stays the same object until they change.</summary>
    public IReadOnlyList<string> Repaired { get; private set; } = [];

    /// <summary>Whether <see cref="Clean"/> changes the windows of the last hop.</summary>
    public bool Cleans => UnitScale != 1 || Repairs || _ica is not null;

    /// <summary>Whether that rebuilds any channels.</summary>
    public bool Repairs => _repair.IsActive;

    /// <summary>The factor that it applies.</summary>
    public double UnitScale { get; private set; } = 1;

    /// <summary>Counts the samples, on from a window of zeros. It never goes back.</summary>
    public long Position { get; private set; } = samples;

    /// <summary>The <see cref="Position"/> of the oldest sample in the window when it last started afresh.</summary>
    public long Origin { get; private set; }

    /// <summary>How many of the coming hop's samples it has already.</summary>
    public int Anticipated { get; private set; }

    /// <summary>Takes the first samples of a hop that is not fresh, so that <see cref="Advance"/> has only the rest to do.</summary>
    public void Anticipate(Matrix newSamples, int count)
    {
        foreach (var filter in _filters)
        {
            filter.Add(newSamples, Anticipated, count - Anticipated);
        }

        Position += count - Anticipated;
        Anticipated = count;
    }

    /// <summary>Takes a hop whose samples were kept by <see cref="Singles.OfRows"/>.</summary>
    public void Replay(in Hop hop, float[] newSamples)
    {
        // Rounding can make a hop one sample longer than a window.
        _stored ??= new(samples + 1, montage.Channels.Length);
        Singles.ToRows(newSamples, _stored);
        Advance(hop, _stored, newSamples.Length / _stored.Columns);
    }

    /// <summary>Takes a hop, whose samples are the first <paramref name="count"/> rows of <paramref name="newSamples"/>.</summary>
    public void Advance(in Hop hop, Matrix newSamples, int count)
    {
        if (hop.Fresh)
        {
            Array.ForEach(_filters, filter => filter.Reset());
            Origin = Position;
            Position += samples;
            Anticipated = 0;
        }

        Anticipate(newSamples, count);
        Anticipated = 0;
        foreach (var channel in hop.Wild.Span)
        {
            foreach (var filter in _filters)
            {
                filter.Restart(channel);
            }
        }

        UnitScale = hop.UnitScale;
        if (_repair.Choose(hop.Bad.Span))
        {
            Repaired = [.. hop.Bad.ToArray().Select(channel => montage.Channels[channel])];
        }
    }

    /// <summary>The last window in one of the bands, not yet cleaned. Like every window from here, it is valid until the next.</summary>
    public Matrix Filtered(Band band)
    {
        FilterOf(band).CopyTo(_window);
        return _window;
    }

    /// <summary>The last window of a band, cleaned, with its samples in any order.</summary>
    public Matrix Unordered(Band band) => Cleans ? Clean(Filtered(band)) : FilterOf(band).Ring;

    /// <summary>
    /// Some samples of a band's last window, from a <see cref="Position"/> on, as the first rows of the result. Of the cleaning they get
    /// only ICA, which is the same in every window.
    /// </summary>
    public Matrix Recent(Band band, long from, int count)
    {
        FilterOf(band).CopyTo(_recent, (int)(from - Position) + samples, count);
        if (_ica is null)
        {
            return _recent;
        }

        Products.MultiplyRows(_recent, ..count, _ica, _recentWithoutComponents);
        return _recentWithoutComponents;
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
        _window.Scale(UnitScale);
        _repair.Apply(_window);
        if (_ica is null)
        {
            return _window;
        }

        Products.Multiply(_window, _ica, _withoutComponents);
        return _withoutComponents;
    }

    private SlidingWindow FilterOf(Band band) => _filters[Array.IndexOf(bands, band)];
}
