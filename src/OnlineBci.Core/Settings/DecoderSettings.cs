using OnlineBci.Core.Classifiers;
using OnlineBci.Core.Connectivity;
using OnlineBci.Core.Preprocessing;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Settings;

/// <summary>The detectors of docs/explanation/method.md.</summary>
public enum DetectorKind
{
    /// <summary>The graph, and band power in CSSP filters and in the tangent space.</summary>
    Fused,

    /// <summary>The denoised Laplacian alone.</summary>
    Graph,

    /// <summary>The same, with the paper's denoising and quadratic rule.</summary>
    Paper,
}

/// <summary>What is chosen at calibration and then stays with the model.</summary>
public sealed record DecoderSettings
{
    /// <summary>What decides.</summary>
    public DetectorKind Detector { get; set; } = DetectorKind.Fused;

    /// <summary>The band of the coherence graph.</summary>
    public Band Band { get; set; } = Band.Beta;

    /// <summary>What the graph's links measure. The paper's detector and the studies take coherence in place of the default.</summary>
    public Measure Measure { get; set; } = Measure.Coherency;

    /// <summary>The length of a window.</summary>
    public double WindowSeconds { get; set; } = 1;

    /// <summary>The time between decisions.</summary>
    public double HopSeconds { get; set; } = 0.5;

    /// <summary>The length of a Welch segment.</summary>
    public double SegmentSeconds { get; set; } = 0.25;

    /// <summary>The time in which evidence fades to 1/e. By default 0.4 of it survives half a second.</summary>
    public double MemorySeconds { get; set; } = 0.5 / Math.Log(2.5);

    /// <summary>Pins the denoising rule. What is not pinned, here and below, is chosen on held-out windows.</summary>
    public DenoisingRule? Denoising { get; set; }

    /// <summary>Pins N_L.</summary>
    public int? KeepLow { get; set; }

    /// <summary>Pins N_H.</summary>
    public int? KeepHigh { get; set; }

    /// <summary>Pins the graph's classifier: <c>linear</c> (LDA) or <c>quadratic</c> (QDA).</summary>
    public string? Form { get; set; }

    /// <summary>The share of held-out rest windows that may be called imagery. Without it the threshold is 0.</summary>
    public double? FalsePositiveRate { get; set; }

    /// <summary>How many nats the LLR must pass the threshold by to change the decision.</summary>
    public double Hysteresis { get; set; }

    /// <summary>Whether the threshold and the hysteresis are tuned for use without cues, where a false activation is costly.</summary>
    public bool SelfPaced { get; set; }

    /// <summary>
    /// Whether the scores' level stays as calibrated. By default it is corrected where it has left what any task could give.
    /// </summary>
    public bool FixedLevel { get; set; }

    /// <summary>Whether ocular and cardiac components are removed.</summary>
    public bool Ica { get; set; }

    /// <summary>The channels to use, with commas between them. By default all EEG channels.</summary>
    public string? Channels { get; set; }

    /// <summary>The channels to leave out, likewise.</summary>
    public string? Exclude { get; set; }

    /// <summary>The detector as <c>--detector</c> spells it.</summary>
    public string DetectorName => Detector.ToString().ToLowerInvariant();

    /// <summary>The share of the evidence that survives a hop.</summary>
    internal double Retention => Math.Exp(-HopSeconds / MemorySeconds);

    /// <summary>
    /// Everything that makes these settings impossible for such a signal, each with its cure; by default, for any signal.
    /// </summary>
    public IEnumerable<string> Problems(double rate = SignalLimits.MaxWorkingRate, int channels = SignalLimits.MaxChannels) =>
        [.. SpectrumProblems(rate), .. DecisionProblems(channels)];

    /// <summary>The measure of the paper's graph, whose links have no sign.</summary>
    internal Measure PaperMeasure => Measure == Measure.Coherency ? Measure.Coherence : Measure;

    internal WelchCoherence Coherence(int channels, double rate) => new(
        channels, Windower.SamplesIn(WindowSeconds, rate), rate, SegmentSeconds, Band,
            Detector == DetectorKind.Paper ? PaperMeasure : Measure);

    private IEnumerable<string> DecisionProblems(int channels)
    {
        if (MemorySeconds is not (>= 0 and <= 60))
        {
            yield return $"The memory is {MemorySeconds} s; choose 0 to 60 s.";
        }

        if (KeepLow < 0 || KeepHigh < 0 || (long)(KeepLow ?? 0) + (KeepHigh ?? 0) > channels || (KeepLow, KeepHigh) is (0, 0))
        {
            yield return $"There are {channels} eigenpairs, one a channel; choose N_L and N_H that add up to between 1 and {channels}.";
        }

        if (Form is not null && Classifier.Find(Form) is null)
        {
            yield return $"The form is '{Form}'; give one of {string.Join(", ", Classifier.Forms.Select(form => form.Name))}.";
        }

        if (FalsePositiveRate is not (null or (> 0 and < 1)))
        {
            yield return $"The false-positive rate is {FalsePositiveRate}; choose a share between 0 and 1, such as 0.05.";
        }

        if (SelfPaced && FalsePositiveRate is not null)
        {
            yield return "Self-paced use and a false-positive rate each set the threshold; choose one of them.";
        }

        if (Hysteresis is not (>= 0 and <= 10))
        {
            yield return $"The hysteresis is {Hysteresis}; choose 0 to 10 nats.";
        }
    }

    private IEnumerable<string> SpectrumProblems(double rate)
    {
        if (WindowSeconds is not (>= 0.25 and <= 10))
        {
            yield return $"The window is {WindowSeconds} s; choose 0.25 to 10 s.";
        }
        else if (!(HopSeconds >= 0.0625 && HopSeconds <= WindowSeconds))
        {
            yield return $"The hop is {HopSeconds} s; choose from 0.0625 s up to the window, {WindowSeconds} s.";
        }

        var segment = SegmentSeconds is > 0 and <= 10 ? Windower.SamplesIn(SegmentSeconds, rate) : 0;
        if (WelchCoherence.SegmentCount(Windower.SamplesIn(WindowSeconds, rate), segment) is var count and < WelchCoherence.MinSegments)
        {
            yield return $"A {WindowSeconds} s window holds {count} Welch segments of {SegmentSeconds} s, but coherence needs "
                + $"{WelchCoherence.MinSegments}; choose a segment under half the window.";
        }
        else if (!(Band.Low >= 1 && Band.Low < Band.High && Band.High <= rate / 2))
        {
            yield return $"The band is {Band}; choose a rising range between 1 Hz and half the rate, {rate / 2} Hz.";
        }
        else if (WelchCoherence.Bins(segment, rate, Band).Length == 0)
        {
            yield return $"The band {Band} holds no bin, as bins are {rate / segment:0.##} Hz apart; widen it or lengthen the segment.";
        }
    }
}
