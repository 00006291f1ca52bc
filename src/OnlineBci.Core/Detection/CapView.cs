using MathNet.Numerics.Statistics;
using OnlineBci.Core.Connectivity;
using OnlineBci.Core.Numerics;
using OnlineBci.Core.Preprocessing;
using OnlineBci.Core.Settings;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Detection;

/// <summary>How an electrode compares with the others.</summary>
[Experimental(Preview.Id)]
public enum ElectrodeState
{
    /// <summary>Like the others.</summary>
    Good,
    /// <summary>Without signal.</summary>
    Flat,
    /// <summary>Far louder than the others.</summary>
    Noisy,
    /// <summary>Dominated by mains hum.</summary>
    Mains,
}

/// <summary>An electrode's state, and its root mean square in 8–30 Hz in µV.</summary>
[Experimental(Preview.Id)]
public sealed record ElectrodeFinding(ElectrodeState State, double Amplitude);

/// <summary>A link between two channels, weighted from 0 for the weakest shown to 1 for the strongest.</summary>
[Experimental(Preview.Id)]
public sealed record GraphLink(int From, int To, double Weight);

/// <summary>How a cap looks now. Electrodes are judged against each other, so it needs no model and helps before there is one.</summary>
[Experimental(Preview.Id)]
public sealed class CapView
{
    /// <summary>The signal that a look needs: a window, and as much before it for the filters.</summary>
    public const int Seconds = 2;

    private const int MaxLinks = 60;
    private const double TypicalMicrovolts = 10;
    private const double FlatShare = 0.05;
    private const double LoudFactor = 4;

    // What calibration keeps at each end of the spectrum unless another share is clearly better.
    private const double KeptShare = 0.4;

    private readonly SignalLayout _layout;
    private readonly int[] _picks;
    private readonly Windower _windower;
    private readonly CoherenceGraph _graph;
    private readonly LaplacianDenoiser _denoiser;

    /// <summary>The graph has the band and measure of <paramref name="settings"/>, and the usual window and denoising.</summary>
    public CapView(SignalLayout layout, DecoderSettings settings)
    {
        _layout = layout;
        _picks = layout.ChannelsOf(ChannelKind.Eeg);
        SignalLimits.RequireRate(layout.Rate);
        SignalLimits.RequireChannels(_picks.Length);
        var names = layout.ChannelNames();
        var rate = SignalLimits.WorkingRate(layout.Rate);
        var shown = new DecoderSettings { Band = settings.Band, Measure = settings.PaperMeasure };
        shown = shown.Problems(rate, _picks.Length).Any() ? new() { Measure = Measure.Coherence } : shown;
        Labels = [.. _picks.Select(pick => names[pick])];
        _windower = new Windower(layout, _picks, rate, 1, 1);
        _graph = new(shown.Coherence(_picks.Length, rate));
        _denoiser = new(_picks.Length, Denoising.Keeping(KeptShare, _picks.Length, DenoisingRule.Level));
    }

    /// <summary>The EEG channels, in the order of the findings.</summary>
    public string[] Labels { get; }

    /// <summary>Looks at the last <see cref="Seconds"/> of all the signal's channels.</summary>
    public (ElectrodeFinding[] Electrodes, GraphLink[] Links) Look(ReadOnlySpan<double> samples)
    {
        _windower.Reset();
        for (var at = 0; at < samples.Length; at += _layout.Channels.Count)
        {
            _windower.Push(samples.Slice(at, _layout.Channels.Count));
        }

        var amplitudes = new double[_picks.Length];
        WindowScreen.Measure(_windower.Rhythms(), amplitudes);
        var typical = Statistics.Median(amplitudes.Where((_, i) => !_windower.Check.IsBad(i)).DefaultIfEmpty(TypicalMicrovolts));
        var hums = Hums(samples);
        var scale = typical > 0 ? UnitGuess.ScaleFor(typical / TypicalMicrovolts) : 1;
        ElectrodeFinding[] electrodes = [.. amplitudes.Select((amplitude, i) => new ElectrodeFinding(
            _windower.Check.IsBad(i) || amplitude < FlatShare * typical ? ElectrodeState.Flat
            : hums[i] > LoudFactor * Math.Max(typical, amplitude) ? ElectrodeState.Mains
            : amplitude > LoudFactor * typical ? ElectrodeState.Noisy
            : ElectrodeState.Good,
            amplitude * scale))];
        return (electrodes, StrongestLinks(electrodes));
    }

    // The root mean square at 50 or 60 Hz, whichever is larger, from the raw samples under a Hann taper.
    private double[] Hums(ReadOnlySpan<double> samples)
    {
        var width = _layout.Channels.Count;
        var hums = new double[_picks.Length];
        var length = samples.Length / width;
        foreach (var mains in (ReadOnlySpan<double>)[50, 60])
        {
            double[] cosines = new double[width], sines = new double[width];
            for (var t = 0; t < length && mains < _layout.Rate / 2; t++)
            {
                var (sine, cosine) = double.SinCosPi(2 * mains * t / _layout.Rate);
                var taper = 2 * Math.Sqrt(2) * Hann.At(t, length) / length;
                Vectors.AddScaled(cosines, samples.Slice(t * width, width), taper * cosine);
                Vectors.AddScaled(sines, samples.Slice(t * width, width), taper * sine);
            }

            foreach (var (i, pick) in _picks.Index())
            {
                var gain = VoltageUnit.ToMicrovolts(_layout.Channels[pick].Unit) ?? 1;
                hums[i] = double.MaxNumber(hums[i], gain * double.Hypot(cosines[pick], sines[pick]));
            }
        }

        return hums;
    }

    private GraphLink[] StrongestLinks(ElectrodeFinding[] electrodes)
    {
        var laplacian = _graph.LaplacianOf(_windower.Samples);
        _denoiser.Denoise(laplacian);
        int[] live = [.. Enumerable.Range(0, _picks.Length).Where(i => electrodes[i].State != ElectrodeState.Flat)];
        var strongest = live.SelectMany((first, i) => live.Skip(i + 1).Select(second => (first, second, weight: -laplacian[first, second])))
            .OrderByDescending(link => link.weight).Take(Math.Min(MaxLinks, live.Length)).ToArray();
        var range = strongest.Length > 0 ? Math.Max(strongest[0].weight - strongest[^1].weight, 1e-9) : 1;
        return [.. strongest.Select(link => new GraphLink(link.first, link.second, (link.weight - strongest[^1].weight) / range))];
    }
}
