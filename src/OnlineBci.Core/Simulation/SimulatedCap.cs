using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Simulation;

/// <summary>The electrodes of the simulated amplifier.</summary>
internal static class SimulatedCap
{
    // The cap of the NETBCI data set, labelled as published by Corsi, De Vico Fallani and others (CC BY 4.0).
    private const string Montage =
        "FP1 FPz FP2 AF1 AF3 AFz AF4 AF8 F7 F5 F3 F1 Fz F2 F4 F6 F8 FT9 FT7 FC5 FC3 FC1 FCz FC2 FC4 FC6 FT8 FT10 " +
        "T9 T7 C5 C3 C1 Cz C2 C4 C6 T8 T10 TP9 TP7 CP5 CP3 CP1 CPz CP2 CP4 CP6 TP8 TP10 P9 P7 P3 P1 Pz P2 P4 P6 P8 P10 " +
        "PO9 PO7 PO5 PO3 POz PO4 PO8 PO10 O1 Oz O2 O9 IZ O10";

    /// <summary>The 74-channel cap, a well-spread part of it that keeps C3, Cz and C4, or all of it and then E75, E76 and so on.</summary>
    public static (string Label, ScalpPosition Place)[] Electrodes(int count)
    {
        var cap = Array.ConvertAll(Montage.Split(' '), label => (Label: label, Place: PlaceOf(label)));
        if (count >= cap.Length)
        {
            return [.. cap, .. Spread(count - cap.Length).Select((place, i) => ($"E{cap.Length + i + 1}", place))];
        }

        var chosen = cap.Where(electrode => electrode.Label is "C3" or "Cz" or "C4").ToHashSet();
        while (chosen.Count < count)
        {
            // Fill the widest hole, favouring the crown as small caps do. Rounding settles left-right ties alike on every platform.
            chosen.Add(cap.MaxBy(next => Math.Round((0.5 + next.Place.Z) * chosen.Min(other => other.Place.AngleTo(next.Place)), 6)));
        }

        return Array.FindAll(cap, chosen.Contains);
    }

    public static ScalpPosition PlaceOf(string label) =>
        ScalpPosition.Of(label) ?? throw new ArgumentException($"'{label}' is not a 10-10 label.", nameof(label));

    /// <summary>Points that cover the scalp evenly, on a golden-angle spiral.</summary>
    public static IEnumerable<ScalpPosition> Spread(int count) => Enumerable.Range(0, count)
        .Select(i => ScalpPosition.FromAngles(Math.Acos(1 - ((i + 0.5) / count)), i * Math.PI * (3 - Math.Sqrt(5))));
}
