using System.Net;
using System.Text.RegularExpressions;
using OnlineBci.Core.Metrics;
using OnlineBci.Core.Settings;
using OnlineBci.Core.Signals;
using OnlineBci.Core.Simulation;
using OnlineBci.Core.Studies;
using OnlineBci.Core.Training;
using OnlineBci.Reports;

namespace OnlineBci.Tests.Reports;

public sealed partial class WhatDecidesTests
{
    private static readonly EegRun Run = SimulatedRuns.Record(new EegSimulator(8, 125, seed: 1), seed: 1, seconds: 160);
    private static readonly Lazy<Calibration> Fused = new(() => Calibrator.Calibrate([Run], SimulatedRuns.Cues));

    [Fact]
    public void A_report_opens_with_three_sentences_and_shows_every_branch_and_every_figure_of_the_checks()
    {
        var calibration = Fused.Value;

        var page = PageOf(calibration, Run);

        var sentences = Paragraph().Matches(Verdict().Match(page).Value).Select(match => match.Groups[1].Value).ToArray();
        Assert.Equal(3, sentences.Length);
        Assert.Contains($"right {100 * calibration.Model.HeldOut.BalancedAccuracy:0}% of the time", sentences[0]);
        Assert.Matches(@"less power in imagery at C[3z4], around \d+ Hz\.$", sentences[1]);
        Assert.All(calibration.Branches, branch => Assert.Contains($">{branch.Name}</td><td>{100 * branch.Share:0}%<", page));
        Assert.All(calibration.Branches.Skip(1), branch => Assert.Contains($"Scalp map: {branch.Name}, strongest at", page));
        Assert.All(
            calibration.Checks.SelectMany(check => check.Figures).SelectMany(group => group).Where(figure => !figure.IsCount),
            figure => Assert.Matches(
                $"{Regex.Escape(Html.Escape(figure.Name))}</td><td>{figure.Value:0.00}</td><td>[^<]*{figure.Limit:0.00}<", page));
    }

    [Theory]
    [InlineData(DetectorKind.Fused)]
    [InlineData(DetectorKind.Graph)]
    [InlineData(DetectorKind.Paper)]
    public void With_four_channels_and_no_positions_every_detector_s_report_shows_what_it_can(DetectorKind detector)
    {
        SignalChannel[] channels = [.. Enumerable.Range(0, 8).Select(i => new SignalChannel($"<i>{i}", "uV"))];
        var run = Run with { Layout = Run.Layout with { Channels = channels } };
        var settings = new DecoderSettings { Detector = detector, Channels = "<i>0,<i>2,<i>3,<i>4" };

        var page = PageOf(Calibrator.Calibrate([run], SimulatedRuns.Cues, settings), run);

        Assert.DoesNotContain("<i>", page);
        Assert.DoesNotContain("strongest at", page);
        Assert.All(["ERD/ERS: &lt;i&gt;", "Pattern: ", "recorded reference", ">not tested<"], part => Assert.Contains(part, page));
    }

    [Fact]
    public void A_failed_check_and_luck_change_the_second_and_third_sentence()
    {
        var analysis = DecisionAnalysis.Of(Fused.Value);
        var good = new HeldOutFigures(20, 20, 3, 0.9, 0.8, 0.95, 0.85);
        ConfoundCheck[] checks = [new("Eyes", "Quiet.", null), new("Muscles", "Loud.", "So it is the jaw. Relax it.")];

        Assert.Equal(
            ["That may not come from imagery, as it failed the check “Muscles”.", "Relax it."],
            Opening.Sentences(good, checks, analysis)[1..]);
        var lucky = Opening.Sentences(good with { AucLow = 0.45 }, checks[..1], analysis);
        Assert.StartsWith("That could be luck", lucky[1]);
        Assert.StartsWith("Give no feedback", lucky[2]);
    }

    [Fact]
    public void Times_without_enough_trials_are_grey_in_a_map_and_a_gap_in_a_curve()
    {
        double[] row = [-40, -50, double.NaN, 20, 30];
        var axes = new TimeFrequency([-1, 0, 1, 2, 3], [10, 20], []);
        var curve = new Curve("µ", Palette.Green, axes.Times.Zip(row)) { Margins = [5, 5, double.NaN, 5, 5] };

        var map = ErdPlot.Draw("C3", axes, [row, row]);
        var chart = new Chart("C3", "s", "%") { YFrom = -60 }.Draw(curve);

        Assert.Contains("class=\"missing\" d=\"M", map);
        Assert.Equal(2, Regex.Count(chart, "<polygon"));
        Assert.DoesNotContain("NaN", map + chart);
    }

    [Fact]
    public void A_scalp_map_passes_through_its_electrodes_and_needs_six_places()
    {
        string[] channels = ["C3", "other", "Cz", "C4", "T7", "T3", "T8", "C1"];
        double[] values = [-2, 99, 0.5, 1, 3, 3, -1, 0];

        var surface = Topography.Of(channels)!.Interpolate(values);

        Assert.All(channels.Zip(values).Where(one => one.First != "other"), one =>
            Assert.Equal(one.Second, ScalpPosition.Of(one.First)!.Value.Projected is var (x, y) ? surface(x, y) : 0, 1e-6));
        Assert.Null(Topography.Of(channels[..^1]));
    }

    [Fact]
    public void Contours_cross_where_the_level_lies_and_close_around_holes_and_along_the_border()
    {
        double[][] pit = [[4, 4, 4], [4, 0, 4], [4, 4, 4]];

        var outlines = Contours.Above(pit, 1).OrderBy(outline => outline.Length).ToArray();

        Assert.Equal(2, outlines.Length);
        Assert.Equal([(0.75, 1), (1, 0.75), (1, 1.25), (1.25, 1)], outlines[0].Order());
        Assert.Equal(8, outlines[1].Distinct().Count(point => point.Row is 0 or 2 || point.Column is 0 or 2));
        Assert.Empty(Contours.Above(pit, 4));
    }

    [Fact]
    public void No_two_labels_of_a_dense_cap_overlap_and_most_find_room()
    {
        string[] cap = new EegSimulator(74, 125, seed: 1).Layout.ChannelNames();

        var labels = LabelLayout.Place(ScalpMap.Places(cap).Select(one => (one.Key, 205 * one.Value.X, 205 * one.Value.Y)), 255);

        Assert.InRange(labels.Count, 70, 74);
        Assert.All(labels, label => Assert.Single(labels, other => Math.Abs(other.Y - label.Y) < LabelLayout.Height
            && Math.Abs(other.X - label.X) < (other.Text.Length + label.Text.Length) * LabelLayout.LetterWidth / 2));
    }

    [Fact]
    public void A_map_of_links_spells_its_electrodes_conventionally()
    {
        var fit = new FittedJ([6], [1, 2, 3]);

        var map = ScalpMap.Pair([new Separation(Subspace.All, fit, fit, 0, 0.5)], ["Fc5.", "CZ"]);

        Assert.All([">FC5</text>", ">Cz</text>", "<title>FC5 – Cz"], part => Assert.Contains(part, WebUtility.HtmlDecode(map)));
    }

    private static string PageOf(Calibration calibration, EegRun run)
    {
        var page = CalibrationReport.Of(calibration, [run]).Page;
        Assert.All(
            ["Time-frequency", "Spectra", "Spatial patterns", "What decides", "Checks"],
            title => Assert.Contains($"<h2>{title}</h2>", page));
        Assert.DoesNotMatch("NaN|Infinity|∞", page[..page.IndexOf("base64,", StringComparison.Ordinal)]);
        return page;
    }

    [GeneratedRegex("<div class=\"verdict\">.*?</div>")]
    private static partial Regex Verdict();

    [GeneratedRegex("<p>(.*?)</p>")]
    private static partial Regex Paragraph();
}
