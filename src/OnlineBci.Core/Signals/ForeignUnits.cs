using System.Text.RegularExpressions;

namespace OnlineBci.Core.Signals;

/// <summary>Finds the channels whose unit shows that they are no EEG, such as a cursor in mm/s.</summary>
internal static partial class ForeignUnits
{
    private enum UnitKind
    {
        Voltage,
        Unstated,
        Physical,
        Unknown,
    }

    /// <summary>
    /// Those of the <paramref name="candidates"/> that measure something else. Senders also give their EEG wrong units, so a unit counts
    /// against a channel only where other channels are the likelier EEG.
    /// </summary>
    public static IEnumerable<int> Among(int[] candidates, IReadOnlyList<SignalChannel> channels)
    {
        int Electrodes(IEnumerable<int> group) => group.Count(i => ScalpPosition.Of(channels[i].Label) is not null);

        var byKind = candidates.ToLookup(i => KindOf(channels[i].Unit));
        int[] plain = [.. byKind[UnitKind.Voltage], .. byKind[UnitKind.Unstated]];
        int[] unknown = [.. byKind[UnitKind.Unknown]];
        int[] physical = [.. byKind[UnitKind.Physical]];
        var hasVoltage = byKind.Contains(UnitKind.Voltage);
        var commonest = physical.GroupBy(i => channels[i].Unit.Trim()).MaxBy(group => (Electrodes(group), group.Count()))?.ToArray() ?? [];
        var rivals = plain.Length + unknown.Length;
        var isMislabelledEeg = !hasVoltage
            && ((rivals < SignalLimits.MinChannels && commonest.Length > rivals)
                || Electrodes(commonest) >= Electrodes([.. plain, .. unknown]) + SignalLimits.MinChannels);
        var isOutvoted = plain.Length >= SignalLimits.MinChannels && (hasVoltage || plain.Length > unknown.Length);
        return physical.Except(isMislabelledEeg ? commonest : []).Concat(unknown.Where(i => isOutvoted && Electrodes([i]) == 0));
    }

    private static UnitKind KindOf(string unit) => unit.Trim().Trim('(', ')', '[', ']') switch
    {
        var text when VoltageUnit.ToMicrovolts(text) is not null => UnitKind.Voltage,
        var text when Unstated().IsMatch(text) => UnitKind.Unstated,
        var text when Physical().IsMatch(text) => UnitKind.Physical,
        _ => UnitKind.Unknown,
    };

    // The last line takes in voltages that are scaled, or whose micro sign an encoding has spoilt.
    [GeneratedRegex("""
        ^( [-?.0-9]* | unknown | undefined | unspecified | none | null | nan | n[/.]?a\.? | unitless | dimensionless | eeg
         | a\.?[ ]?u\.? | arb.* | (ad[cu]?|raw|digital)?[ _]?(counts?|units?|values?)? | lsb | bits? | normali[sz]ed
         | [^/]*volts? | [^/]*v(rms|pp)? )$
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase)]
    private static partial Regex Unstated();

    [GeneratedRegex("""
        ^( [kcmuµμn]?(m|g|n|nm|s|t|pa|hz|ohms?|Ω|w|l) | (kilo|centi|milli|micro)?(met(er|re)|gram|newton|second|tesla|siemen)s?
         | deg(rees?)?[ ]?[cf]? | °[cf]? | rad(ians?)? | dps | rpm | bpm | % | percent | px | pix(els?)?
         | celsius | mmhg | db | lux | sec )
        ([/*·^²].*)?$
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase)]
    private static partial Regex Physical();
}
