using System.CommandLine;

namespace OnlineBci.Cli;

/// <summary>The flags that say how a model is fitted. Each overrides a setting in the section <c>Calibration</c>.</summary>
internal static class CalibrationFlags
{
    private static readonly (string Name, string Setting, string Value, string Description)[] All =
    [
        ("--detector", "Detector", "fused|graph|paper", "The detector; by default fused."),
        ("--channels", "Channels", "A,B,...", "The channels to use; by default all EEG channels."),
        ("--exclude", "Exclude", "A,B,...", "Channels to leave out."),
        ("--band", "Band", "alpha|beta|LOW-HIGH", "The band of the graph, in Hz; by default beta, 14-29."),
        ("--measure", "Measure", "coherency|coherence|imaginary|plv", "What the graph's links measure; by default signed coherency."),
        ("--window", "WindowSeconds", "seconds", "The length of a window; by default 1."),
        ("--segment", "SegmentSeconds", "seconds", "The length of a Welch segment; by default 0.25."),
        ("--hop", "HopSeconds", "seconds", "The time between decisions, down to 0.0625; by default 0.5."),
        ("--memory", "MemorySeconds", "seconds", "The time in which evidence fades to 1/e; by default 0.546."),
        ("--denoising", "Denoising", "level|discard|none", "The denoising rule; by default chosen by cross-validation."),
        ("--keep-low", "KeepLow", "N", "N_L, the number of smallest eigenpairs kept; by default chosen likewise."),
        ("--keep-high", "KeepHigh", "N", "N_H, the number of largest eigenpairs kept; by default chosen likewise."),
        ("--form", "Form", "linear|quadratic", "The graph's classifier, LDA or QDA; by default chosen likewise."),
        ("--false-positive-rate", "FalsePositiveRate", "share",
            "Sets the threshold so that this share of held-out rest is called imagery."),
        ("--hysteresis", "Hysteresis", "nats", "How far the LLR must pass the threshold to change the decision; by default 0."),
        ("--self-paced", "SelfPaced", "", "Tunes the decision for use without cues: few false activations."),
        ("--fixed-level", "FixedLevel", "", "Keeps the scores' level as calibrated, as for imagery that lasts for minutes."),
        ("--ica", "Ica", "", "Removes ocular and cardiac components."),
    ];

    public static void AddCalibrationFlags(this Command command)
    {
        foreach (var (name, setting, value, description) in All)
        {
            command.Add(new SettingFlag(name, $"Calibration:{setting}", value, description));
        }
    }
}
