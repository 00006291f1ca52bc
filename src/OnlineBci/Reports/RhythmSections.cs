using OnlineBci.Core.Signals;
using OnlineBci.Core.Studies;

namespace OnlineBci.Reports;

/// <summary>How the EEG differs between the states, whichever detector decides.</summary>
internal static class RhythmSections
{
    private const string TooFewTrials = "Too few trials are free of artifacts for long enough to show this. Record more, or longer ones.";

    public static string Erd(DecisionAnalysis analysis)
    {
        const string Title = "Time-frequency";
        if (analysis.TimeFrequency is not { } erd)
        {
            return Html.Section(Title, TooFewTrials);
        }

        var changes = erd.Maps.SelectMany(map => map.Courses).SelectMany(course => course.Change);
        var chart = Small("Time after the cue (s)", "ERD/ERS (%)", changes.Append(new(0, 0))) with { XStep = 1 };
        string Courses(ErdMap map) => (chart with { Caption = $"{analysis.Channels[map.Channel]}, bands in imagery" }).Draw(
            new Curve("", Palette.Grey, [(erd.Times[0], 0), (erd.Times[^1], 0)]) { Thin = true },
            Mean($"µ {map.Courses[0].Band}", Palette.Green, erd.Times, map.Courses[0].Change),
            Mean($"β {map.Courses[1].Band}", Palette.Orange, erd.Times, map.Courses[1].Change) with { Dashed = true });
        return Html.Section(
            Title,
            "Imagining a movement should lower the µ and β rhythms over the sensorimotor cortex (ERD), from about half a second after "
            + $"the cue. {Sites(analysis)}",
            Html.Panels(3, erd.Maps.Select(map => ErdPlot.Draw($"{analysis.Channels[map.Channel]}, imagery", erd, map.Imagery))),
            Html.Panels(3, erd.Maps.Select(map => ErdPlot.Draw($"{analysis.Channels[map.Channel]}, rest", erd, map.Rest))),
            ErdPlot.Scale.Bar(Chart.SmallWidth),
            Html.Panels(3, erd.Maps.Select(Courses)),
            Html.Method(
                $"Morlet wavelets of {TimeFrequency.CyclesPerHertz} cycles per Hz, {Reference(analysis)}. ERD/ERS is 100 (P − R) / R, "
                + $"where P is the mean power over a state's trials, and R that of the rest trials from {StateSpectra.FromSeconds} s after "
                + "their cue on. The time before a cue is no baseline, as it may belong to the previous trial. The vertical line is the "
                + "cue, and shading around a curve is its 95% interval over trials. Artifacts are left out; a map is grey where that "
                + "leaves too few trials."));
    }

    public static string Spectra(DecisionAnalysis analysis, Topography? head)
    {
        const string Title = "Spectra";
        if (analysis is not { Spectra: { } spectra, TimeFrequency.Maps: var sites })
        {
            return Html.Section(Title, TooFewTrials);
        }

        var shown = sites.SelectMany(site => spectra.Bins[site.Channel]).SelectMany(bin => (TrialMean[])[bin.Rest, bin.Imagery]);
        var chart = Small("Frequency (Hz)", "Power (dB re 1 µV²/Hz)", shown);
        string Spectrum(SpectralBin[] bins) => (chart with { Caption = $"{analysis.Channels[bins[0].Channel]}, both states" }).Draw(
            Mean("rest", Palette.Blue, bins.Select(bin => bin.Hertz), bins.Select(bin => bin.Rest)) with { Dashed = true },
            Mean("imagery", Palette.Vermilion, bins.Select(bin => bin.Hertz), bins.Select(bin => bin.Imagery)));
        var test = $"a false discovery rate of {100 * StateSpectra.FalseDiscoveries}% over all cells (t-tests, Benjamini–Hochberg)";
        return Html.Section(
            Title,
            "Signed r² is the share of the variance in a trial's power that its state explains. Imagery shows as narrow negative patches "
            + "in µ and β at central channels. A broad stripe that reaches the highest frequencies is more likely a muscle.",
            Html.Panels(3, sites.Select(site => Spectrum(spectra.Bins[site.Channel]))),
            Html.Columns(
                R2Plot.Draw(spectra, analysis.Channels),
                $"<div>{(head is null ? "" : BandMaps(spectra, head))}{Html.Table(Clearest(spectra, analysis.Channels))}</div>"),
            Html.Method(
                $"Welch's method on each of {spectra.ImageryTrials} imagery and {spectra.RestTrials} rest trials, from "
                + $"{StateSpectra.FromSeconds} s after the cue: Hann segments of {spectra.SegmentSeconds:0.##} s that overlap by half, "
                + $"{Reference(analysis)}. Curves are means of the trials' dB with 95% intervals, and r is the correlation of those "
                + "dB with the state. A coloured cell bears its sign. "
                + (double.IsFinite(spectra.SignificantR2)
                    ? $"Bold signs, from r² = {spectra.SignificantR2:0.00}, pass {test}."
                    : $"No cell passes {test}.")
                + (head is null ? "" : " The scalp maps interpolate each channel's mean over a band, and name the strongest.")
                + (spectra.Bins.Length > R2Plot.MostChannels ? $" Only the {R2Plot.MostChannels} clearest channels are drawn." : "")));
    }

    public static string Reference(DecisionAnalysis analysis) =>
        analysis.IsAverageReferenced ? "with the common average reference" : "with the recorded reference";

    /// <summary>Imagery against rest, in percent.</summary>
    public static double PowerChange(SpectralBin bin) => 100 * (Math.Pow(10, (bin.Imagery.Value - bin.Rest.Value) / 10) - 1);

    private static string Sites(DecisionAnalysis analysis) => analysis.SitesAreSensorimotor
        ? "These are the electrodes nearest to C3, Cz and C4."
        : "No channel has a sensorimotor 10-10 label, so these are the ones with the largest r² in 8-30 Hz. Being chosen so, they "
            + "overstate the difference.";

    private static string BandMaps(StateSpectra spectra, Topography head)
    {
        var maps = Array.ConvertAll([Band.Alpha, Band.Beta], band => (
            Caption: $"Mean r², {band}",
            Values: spectra.Bins.Select((_, channel) => spectra.In(channel, band).Average(bin => bin.SignedR2)).ToArray()));
        var scale = ColourScale.Holding(maps.SelectMany(map => map.Values), "Signed r²: negative dashed, positive solid");
        return Html.Panels(2, maps.Select(map => Html.Figure(map.Caption, head.Draw(map.Caption, map.Values, scale))))
            + scale.Bar(Chart.SmallWidth);
    }

    private static FigureTable Clearest(StateSpectra spectra, IReadOnlyList<string> channels)
    {
        const int Rows = 8;
        var bins = channels.Select((_, channel) => spectra.ClearestOf(channel)).OrderByDescending(bin => Math.Abs(bin.SignedR2)).Take(Rows);
        return new(
            "The channels that differ most in 8-30 Hz",
            ["Channel", "At", "Signed r²", "Power in imagery", "Significant"],
            [
                .. bins.Select(string[] (bin) =>
                [
                    channels[bin.Channel], $"{bin.Hertz} Hz", $"{bin.SignedR2:+0.00;−0.00}", $"{PowerChange(bin):+0;−0}%",
                    Math.Abs(bin.SignedR2) >= spectra.SignificantR2 ? "yes" : "no",
                ]),
            ]);
    }

    // Charts in one row share their Y axis, which spans all these intervals.
    private static Chart Small(string xTitle, string yTitle, IEnumerable<TrialMean> shown)
    {
        TrialMean[] known = [.. shown.Where(mean => !double.IsNaN(mean.Value))];
        return new("", xTitle, yTitle)
        {
            IsSmall = true,
            YFrom = Math.Floor(known.Min(mean => mean.Value - mean.Margin)) - 1,
            YTo = Math.Ceiling(known.Max(mean => mean.Value + mean.Margin)) + 1,
        };
    }

    private static Curve Mean(string name, string colour, IEnumerable<double> x, IEnumerable<TrialMean> means) =>
        new(name, colour, x.Zip(means.Select(mean => mean.Value))) { Margins = means.Select(mean => mean.Margin) };
}
