using System.Text.RegularExpressions;

namespace OnlineBci.Core.Signals;

/// <summary>What a channel measures.</summary>
public enum ChannelKind
{
    /// <summary>The brain.</summary>
    Eeg,
    /// <summary>The eyes.</summary>
    Eog,
    /// <summary>The heart.</summary>
    Ecg,
    /// <summary>A muscle.</summary>
    Emg,
    /// <summary>Event codes.</summary>
    Trigger,
    /// <summary>Anything else.</summary>
    Other,
}

/// <summary>Tells EEG from the other channels that amplifiers send along with it.</summary>
public static partial class ChannelKinds
{
    /// <summary>The type of a channel that its file marks as bad. It counts as no EEG.</summary>
    [Experimental(Preview.Id)]
    public const string Bad = "bad";

    /// <summary>
    /// The kind, from the declared type and the label. Many sources type every channel as EEG, so that type decides nothing;
    /// and many number their electrodes, so a label that says nothing counts as EEG.
    /// </summary>
    public static ChannelKind Of(SignalChannel channel)
    {
        var type = channel.Type.Trim().ToUpperInvariant();
        var label = ChannelLabels.Key(channel.Label);
        var byLabel = Named(label);
        if (type is "" or "EEG" or "EXG" or "SIGNAL" or "UNKNOWN" or "DATA")
        {
            return byLabel ?? ChannelKind.Eeg;
        }

        return Named(type) switch
        {
            _ when type.Equals(Bad, StringComparison.OrdinalIgnoreCase) => ChannelKind.Other,
            null => byLabel ?? (type.Contains("EEG") || ScalpPosition.Of(label) is not null ? ChannelKind.Eeg : ChannelKind.Other),
            ChannelKind.Other => byLabel ?? ChannelKind.Other,
            { } byType => byType,
        };
    }

    private static ChannelKind? Named(string text) =>
        Eog().IsMatch(text) ? ChannelKind.Eog
        : text.Contains("ECG") || text.Contains("EKG") ? ChannelKind.Ecg
        : text.Contains("EMG") ? ChannelKind.Emg
        : Trigger().IsMatch(text) ? ChannelKind.Trigger
        : Other().IsMatch(text) ? ChannelKind.Other
        : null;

    [GeneratedRegex("EOG|^[LR]OC$")]
    private static partial Regex Eog();

    [GeneratedRegex("TRIG|MARKER|EVENT|STIM|^(STATUS|STI|TRG)(?![A-Z])")]
    private static partial Regex Trigger();

    // `EXG1` is one of BioSemi's external inputs, whereas `EXG Channel 0` is OpenBCI's EEG.
    [GeneratedRegex("""
        ^EXG?[ _]?[0-9]+$ | COUNTER | TIMESTAMP | INTERPOLAT | BATTERY | ACCEL | GYRO | IMPEDANCE | QUALITY | VALIDATION | AUX
        | (?<![A-Z])
          ( ACC[XYZ]? | MAG[XYZ]? | MISC | OTHER | TIME | INDEX | SAMPLE | PACKET | SEQUENCE | ANALOG | DIGITAL | DIG | BIP | (RAW)?CQ
          | GSR | EDA | ERG | RESP(IRATION)? | PLETH? | PPG | PULSE | HR | S[AP]O2 | TEMP(ERATURE)? | PHOTIC | NOT[ ]USED )
          (?![A-Z])
        | ^REF(_EEG|$|[ ])
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Other();
}
