using OnlineBci.Core.Connectivity;
using OnlineBci.Core.Numerics;
using OnlineBci.Core.Preprocessing;
using OnlineBci.Core.Settings;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Detection;

/// <summary>
/// From samples to each window's Laplacian and band signals. Live running, <c>decode</c> and calibration all get their
/// features here.
/// </summary>
internal sealed class FeatureExtractor : IHopCounter
{
    private readonly Windower _windower;
    private readonly WelchCoherence _coherence;
    private readonly WindowCleaner _cleaner;
    private readonly Matrix _window;
    private readonly string[] _channels;

    public FeatureExtractor(Montage montage, DecoderSettings settings, SignalLayout layout, IEnumerable<Band> bands)
    {
        SignalLimits.RequireRate(layout.Rate);
        var channels = montage.Channels.Length;
        Picks = ChannelMatch.Find(montage.Channels, montage.SourceChannels, layout);
        _windower = new Windower(
            layout, Picks, montage.Rate, settings.WindowSeconds, settings.HopSeconds, bands.Prepend(Band.Rhythms).Distinct());
        Screen = new WindowScreen(montage.Baseline, settings.HopSeconds);
        _coherence = new WelchCoherence(
            channels, _windower.Samples.Rows, montage.Rate, settings.SegmentSeconds, settings.Band, settings.Measure);
        _cleaner = new WindowCleaner(montage, _windower.Samples.Rows);
        _window = new Matrix(_windower.Samples.Rows, channels);
        _channels = montage.Channels;
        GraphLaplacian = new Matrix(channels, channels);
    }

    /// <summary>Where the montage's channels are in the signal.</summary>
    public int[] Picks { get; }

    /// <summary>Seconds from the first sample to the end of the last hop.</summary>
    public double Time => _windower.Time;

    /// <summary>The last hop's quality. The features are valid if it is below <see cref="Quality.Gap"/>.</summary>
    public Quality Quality { get; private set; }

    /// <summary>The length of a window.</summary>
    public int Samples => _window.Rows;

    public Matrix GraphLaplacian { get; }

    /// <summary>The findings on the last window, channel by channel.</summary>
    public WindowScreen Screen { get; }

    /// <summary>The guessed factor on top of the declared unit: 1 if that was right, and until the first good window.</summary>
    public double UnitScale => Screen.UnitScale;

    /// <summary>The channels rebuilt in the last window. It stays the same object until they change.</summary>
    public IReadOnlyList<string> Repaired { get; private set; } = [];

    /// <summary>The samples that no earlier window held, before they were scaled, repaired or cleaned by ICA.</summary>
    public float[] CopyNewSamples() => _windower.Samples.ToSingles(_windower.NewSamples);

    /// <summary>The last window in one of the bands asked for. It is valid until the next call or sample.</summary>
    public Matrix WindowIn(Band band)
    {
        var window = _windower.InBand(band);
        _cleaner.Clean(window, UnitScale);
        return window;
    }

    public void Reset()
    {
        _windower.Reset();
        Screen.Reset();
        Rebuild([]);
    }

    /// <summary>Takes one sample, and tells whether it ended a hop.</summary>
    public bool Push(ReadOnlySpan<double> sample)
    {
        var hop = _windower.Push(sample);
        if (hop == Hop.None)
        {
            return false;
        }

        Quality = hop == Hop.WarmUp ? Quality.Gap : Screen.Inspect(_windower.InBand(Band.Rhythms), _windower.Check);
        Rebuild(Quality == Quality.Repaired ? Screen.Bad : []);
        foreach (var channel in Screen.Wild)
        {
            _windower.Restart(channel);
        }

        if (Quality < Quality.Gap)
        {
            Extract();
        }

        return true;
    }

    /// <summary>Goes through all the work of a repaired window, on noise. Reset afterwards.</summary>
    public void Rehearse(int signalChannels)
    {
        var (random, sample) = (new Random(0), new double[signalChannels]);
        do
        {
            foreach (ref var value in sample.AsSpan())
            {
                value = random.NextDouble();
            }
        }
        while (!Push(sample) || Quality == Quality.Gap);

        Rebuild([0]);
        Extract();
        Quality = Quality.Repaired;
    }

    private void Rebuild(ReadOnlySpan<int> channels)
    {
        if (_cleaner.Repair.Choose(channels))
        {
            Repaired = [.. channels.ToArray().Select(channel => _channels[channel])];
        }
    }

    private void Extract()
    {
        _windower.Samples.CopyTo(_window);
        _cleaner.Clean(_window, UnitScale);
        _coherence.Compute(_window, GraphLaplacian);
        Laplacian.FromAdjacency(GraphLaplacian);
    }
}
