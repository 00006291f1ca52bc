using System.Numerics.Tensors;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Simulation;

/// <summary>
/// EEG-like signals: a 1/f background and α and β rhythms, mixed by volume conduction, plus sensor noise. In imagery the
/// rhythms over the left sensorimotor cortex weaken, and their β sources fall into step.
/// </summary>
[Experimental(Preview.Id)]
public sealed class EegSimulator
{
    private const int BackgroundSources = 48;
    private const double LagSeconds = 0.3;
    private const double BlinkSeconds = 0.3;

    // These set how hard the task is. They are tuned so that detectors err, the graph detector more than the fused one.
    private const double AlphaDrop = 0.35;
    private const double BetaDrop = 0.15;
    private const double Coupling = 0.8;
    private const double Wandering = 0.32;

    private readonly List<(double[] Pattern, Func<double> Next)> _sources = [];
    private readonly SeededNoise _noise;
    private readonly SeededNoise _blinkNoise;
    private readonly OrnsteinUhlenbeck _wandering;
    private readonly Rhythm _sharedBeta;

    private double _trialStrength;
    private double _response;
    private double _engagement;
    private double _sharedBetaNow;
    private double _sinceBlink = BlinkSeconds;

    /// <param name="channels">From 4 to 256.</param>
    /// <param name="rate">From 64 to 16,384 Hz.</param>
    /// <param name="seed">Decides the noise.</param>
    /// <param name="subject">Decides the head, so a model fitted on one seed decodes another of the same subject.</param>
    public EegSimulator(int channels = 74, double rate = 250, int seed = 0, int subject = 0)
    {
        if (channels is < 4 or > 256 || rate is not (>= 64 and <= 16_384))
        {
            throw new InputException(FormattableString.Invariant(
                $"Cannot simulate {channels} channels at {rate} Hz. Choose 4 to 256 channels and 64 to 16384 Hz."));
        }

        var cap = SimulatedCap.Electrodes(channels);
        Layout = new(Array.ConvertAll(cap, electrode => new SignalChannel(electrode.Label, "microvolts", "EEG")), rate);
        _noise = new(seed, SeededNoise.Use.Signal);
        _blinkNoise = new(seed, SeededNoise.Use.Blinks);
        _wandering = new(0.15, rate, _noise);

        var head = new SimulatedHead(Array.ConvertAll(cap, electrode => electrode.Place), subject);
        var alphaHz = head.PeakNear(10.5);
        var betaHz = head.PeakNear(21);
        Rhythm Alpha() => new(alphaHz, 1.5, rate, _noise);
        Rhythm Beta() => new(betaHz, 6, rate, _noise);

        foreach (var place in SimulatedCap.Spread(BackgroundSources))
        {
            // Equal power at evenly spaced octaves adds up to 1/f.
            OrnsteinUhlenbeck slow = new(0.5, rate, _noise), middle = new(3, rate, _noise), fast = new(18, rate, _noise);
            _sources.Add((head.Source(place, 4, 0.35), () => slow.Next() + middle.Next() + fast.Next()));
        }

        _sources.Add((head.Source("PO3", 10, 0.6), Alpha().Next));
        _sources.Add((head.Source("PO4", 10, 0.6), Alpha().Next));
        _sources.Add((head.Source("C4", 7, 0.45), Alpha().Next));
        var leftAlpha = Alpha();
        _sources.Add((head.Source("C3", 7, 0.45), () => (1 - (AlphaDrop * _engagement)) * leftAlpha.Next()));

        _sharedBeta = Beta();
        foreach (var (left, right) in new[] { ("FC3", "FC4"), ("C5", "C6"), ("C1", "C2"), ("CP3", "CP4") })
        {
            var own = Beta();
            _sources.Add((head.Source(left, 4, 0.4), () => LeftBeta(own.Next())));
            _sources.Add((head.Source(right, 4, 0.4), Beta().Next));
        }

        _sources.Add((head.Source("Fpz", 160, 0.7), NextBlink));
    }

    /// <summary>The simulated cap.</summary>
    public SignalLayout Layout { get; }

    /// <summary>Whether the subject imagines a movement of the right hand during the samples to come.</summary>
    public bool Imagining { get; set; }

    /// <summary>The mean rate of blinks, which reach about 150 µV on the forehead. They leave the rest of the signal as it is.</summary>
    internal double BlinksPerMinute { get; init; }

    /// <summary>Writes the next whole samples. The signal does not depend on how it is cut into calls.</summary>
    public void Fill(Span<double> interleavedMicrovolts)
    {
        var channels = Layout.Channels.Count;
        ArgumentOutOfRangeException.ThrowIfNotEqual(interleavedMicrovolts.Length % channels, 0);

        // A wider band lets in more noise; the density stays the same.
        var sensorMicrovolts = 1.5 * Math.Sqrt(Layout.Rate / 250);
        for (var start = 0; start < interleavedMicrovolts.Length; start += channels)
        {
            AdvanceSubject();
            var sample = interleavedMicrovolts.Slice(start, channels);
            foreach (ref var value in sample)
            {
                value = sensorMicrovolts * _noise.Normal();
            }

            foreach (var (pattern, next) in _sources)
            {
                TensorPrimitives.MultiplyAdd(pattern, next(), sample, sample);
            }
        }
    }

    private void AdvanceSubject()
    {
        var drawn = _noise.Uniform(0.6, 1.3);
        _trialStrength = !Imagining ? 0 : _trialStrength == 0 ? drawn : _trialStrength;
        _response += (_trialStrength - _response) / (LagSeconds * Layout.Rate);

        // The mind wanders, so that some rest looks like imagery and some imagery like rest, to any detector.
        _engagement = _response + (Wandering * _wandering.Next());
        _sharedBetaNow = _sharedBeta.Next();
    }

    private double LeftBeta(double own)
    {
        var share = Math.Clamp(0.1 + (Coupling * _engagement), 0, 1);
        return (1 - (BetaDrop * _engagement)) * ((Math.Sqrt(1 - share) * own) + (Math.Sqrt(share) * _sharedBetaNow));
    }

    private double NextBlink()
    {
        _sinceBlink += 1 / Layout.Rate;
        if (_sinceBlink >= BlinkSeconds && _blinkNoise.Uniform(0, 60 * Layout.Rate) < BlinksPerMinute)
        {
            _sinceBlink = 0;
        }

        return _sinceBlink < BlinkSeconds ? (1 - Math.Cos(Math.Tau * _sinceBlink / BlinkSeconds)) / 2 : 0;
    }
}
