using OnlineBci.Core.Paradigms;
using OnlineBci.Core.Studies;
using OxyPlot;

namespace OnlineBci.Reports;

/// <summary>The charts of the reports. A subspace has the same colour and marker in all of them.</summary>
internal static class Charts
{
    private const int Bins = 30;

    private static readonly Curve ShuffledKey = new("shuffled labels", Palette.Grey, []) { Dashed = true };

    public static string Histograms(string caption, double[] rest, double[] imagery)
    {
        double low = rest.Concat(imagery).Min(), width = Math.Max(rest.Concat(imagery).Max() - low, 1e-9) / Bins;
        IEnumerable<(double, double)> Steps(double[] values)
        {
            var counts = values.CountBy(value => Math.Min((int)((value - low) / width), Bins - 1)).ToDictionary();
            return from bin in Enumerable.Range(0, Bins)
                   from edge in (int[])[bin, bin + 1]
                   select (low + (edge * width), 100.0 * counts.GetValueOrDefault(bin) / values.Length);
        }

        return new Chart(caption, "Log-likelihood ratio (nats)", "Share of the state's windows (%)").Draw(
            new Curve("rest", Palette.Blue, Steps(rest)) { Filled = true, Dashed = true },
            new Curve("imagery", Palette.Vermilion, Steps(imagery)) { Filled = true });
    }

    public static string Cumulative(string caption, IEnumerable<Separation> subspaces) =>
        ByComponent(new Chart(caption, "Components, from the largest J down", "Cumulative J"), subspaces, fit => fit.Cumulative);

    public static string Components(string caption, IEnumerable<Separation> subspaces) =>
        ByComponent(new Chart(caption, "Component", "J of the component") { Logarithmic = true }, subspaces, fit => fit.Components);

    /// <summary>Fitted J beside held-out J, each with and without denoising.</summary>
    public static string Positions(WindowPosition[] positions)
    {
        if (positions.Length == 0)
        {
            return Html.Paragraph($"No window position has {Paradigm.MinTrials} good trials of each state.");
        }

        Curve[] Pair(Func<Separation, double> value) =>
        [
            Styled(Subspace.All, positions.Select(p => (p.Start, value(p.Plain)))) with { Name = "not denoised (ALL)" },
            Styled(Subspace.Both, positions.Select(p => (p.Start, value(p.Denoised)))) with { Name = "denoised (L∪H)" },
        ];

        var chart = new Chart("Fitted J", "Start of the window after the cue (s)", "J-divergence") { XStep = WindowPosition.StepSeconds };
        return Html.Columns(
            chart.Draw([.. Pair(one => one.Shuffled.J).Select(AsShuffled), .. Pair(one => one.Fitted.J), ShuffledKey]),
            (chart with { Caption = "Held-out J" }).Draw(Pair(one => one.HeldOutJ)));
    }

    public static string Distances(SyntheticLevel level) =>
        new Chart($"At {level.Perturbation}", "Trial", "Frobenius distance") { XStep = 1 }
            .Draw([.. level.Distances.Select(distance => Styled(distance.Subspace, Numbered(distance.Trials)))]);

    private static string ByComponent(Chart chart, IEnumerable<Separation> subspaces, Func<FittedJ, double[]> values) =>
        (chart with { XStep = 1 }).Draw(
        [
            .. subspaces.Select(one => AsShuffled(Styled(one.Subspace, Numbered(values(one.Shuffled))))),
            .. subspaces.Select(one => Styled(one.Subspace, Numbered(values(one.Fitted)))),
            ShuffledKey,
        ]);

    private static IEnumerable<(double, double)> Numbered(double[] values) => values.Select((value, i) => (i + 1.0, value));

    private static Curve AsShuffled(Curve curve) => curve with { Name = "", Dashed = true, Marker = MarkerType.None };

    private static Curve Styled(string subspace, IEnumerable<(double, double)> points) => subspace switch
    {
        Subspace.All => new(subspace, Palette.Grey, points) { Marker = MarkerType.Square },
        Subspace.Both => new(subspace, Palette.Blue, points) { Marker = MarkerType.Circle },
        "L" => new(subspace, Palette.Green, points) { Marker = MarkerType.Triangle },
        _ => new(subspace, Palette.Orange, points) { Marker = MarkerType.Diamond },
    };
}
