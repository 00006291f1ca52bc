namespace OnlineBci.Core.Signals;

/// <summary>Recognises one electrode under the many spellings that amplifiers and clinics give it.</summary>
[Experimental(Preview.Id)]
public static class ChannelLabels
{
    /// <summary>
    /// The upper-case key by which channels are matched: <c>Fc5.</c> gives <c>FC5</c>, and <c>EEG T3-Ref</c> gives <c>T7</c>.
    /// A bipolar channel such as <c>Fp1-F7</c> keeps both names, since it is another signal than either.
    /// </summary>
    public static string Key(string label) => string.Join('-', Electrodes(label).Select(ModernName));

    /// <summary>
    /// What to show a person. A known electrode gets its conventional spelling: <c>Fc5.</c> gives <c>FC5</c>, and <c>EEG FPZ-Ref</c>
    /// gives <c>Fpz</c>. An old name such as <c>T3</c> stays, since the cap bears it. Any other label is only trimmed.
    /// </summary>
    public static string Display(string label) => ScalpPosition.Of(label) is null
        ? label.Trim()
        : Electrodes(label)[0].Replace("FP", "Fp", StringComparison.Ordinal).Replace('Z', 'z');

    private static string[] Electrodes(string label)
    {
        var text = label.Trim().ToUpperInvariant();
        if (text is ['E', 'E', 'G', ' ' or '_' or '-' or ':' or '.', _, ..])
        {
            text = text[4..];
        }

        var names = text.Split('-').Select(name => name.Trim(' ', '.', '\0')).ToArray();

        // On BioSemi caps A1 and A2 are scalp electrodes, but never the second half of a label.
        return names is [{ Length: > 0 }, .., var last] && IsReference(last) ? names[..^1] : names;
    }

    private static bool IsReference(string name) =>
        name is "REF" or "LE" or "AVG" or "AV" or "AR" or "CAR" or "A1" or "A2" or "M1" or "M2" or "A1A2" or "M1M2";

    private static string ModernName(string name) => name switch
    {
        "T3" => "T7",
        "T4" => "T8",
        "T5" => "P7",
        "T6" => "P8",
        _ => name,
    };
}
