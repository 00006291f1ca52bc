using OnlineBci.Core.Preprocessing;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Ica;

/// <summary>Tells eyes and heart from the brain. In doubt a component stays: a kept blink costs less than a lost rhythm.</summary>
internal sealed class ArtifactRules(Montage montage)
{
    // Blinks and heartbeats are rare, large events, so their excess kurtosis is far above a rhythm's.
    private const double LeastKurtosis = 2;

    // With an EOG or ECG channel.
    private const double LeastCorrelation = 0.5;

    // Without an EOG channel, an ocular component's frontal peak must be this many times any weight from the C row back.
    private const double LeastFrontalRatio = 2;

    // Of an ocular component's own power, in 8–30 Hz. It was set from the spectra of real components, without their cues.
    private const double MaxOcularRhythmShare = 0.15;

    // A component stays if it supplies more than this share of the power in 8–30 Hz at any sensorimotor electrode.
    private const double MaxSensorimotorShare = 0.25;

    // Under 1, because on a dense cap the peak may fall on a numbered electrode beside a named one.
    private const double LeastFrontalShare = 0.8;

    // The rows from Fp to F.
    private readonly int[] _frontal = Where(montage, place => place.Y > 0.5);

    // The C row and all behind it.
    private readonly int[] _rear = Where(montage, place => place.Y < 0.1);

    private readonly int[] _sensorimotor = Where(montage, place => place.IsSensorimotor);

    public bool KnowsFrontalChannels => _frontal.Length > 0;

    /// <summary>"ocular" or "cardiac", or null for a component that stays.</summary>
    public string? KindOf(Component component) =>
        component.Kurtosis < LeastKurtosis || IsSensorimotor(component) ? null
        : IsOcular(component) ? "ocular"
        : IsCardiac(component) ? "cardiac"
        : null;

    private static int[] Where(Montage montage, Func<ScalpPosition, bool> test) =>
        [.. Enumerable.Range(0, montage.Channels.Length).Where(i => ScalpPosition.Of(montage.Channels[i]) is { } place && test(place))];

    private bool IsSensorimotor(Component component) =>
        _sensorimotor.Any(channel => channel == component.Strongest || component.ShareOfRhythmsAt(channel) > MaxSensorimotorShare);

    private bool IsOcular(Component component) =>
        component.RhythmShare <= MaxOcularRhythmShare
        && (component.CorrelationWith(ChannelKind.Eog) is { } correlation ? correlation >= LeastCorrelation : IsFrontal(component));

    private bool IsFrontal(Component component)
    {
        double Peak(int[] channels) => channels.Select(channel => component.Weights[channel]).DefaultIfEmpty().Max();
        return Peak(_frontal) >= Math.Max(LeastFrontalShare * component.Weights.Max(), LeastFrontalRatio * Peak(_rear));
    }

    private bool IsCardiac(Component component) => component.CorrelationWith(ChannelKind.Ecg) is { } correlation
        ? correlation >= LeastCorrelation
        : Heartbeat.IsIn(component.Course, montage.Rate);
}
