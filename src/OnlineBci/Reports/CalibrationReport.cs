using OnlineBci.Core.Evaluation;
using OnlineBci.Core.Metrics;
using OnlineBci.Core.Signals;
using OnlineBci.Core.Studies;
using OnlineBci.Core.Training;
using OxyPlot;

namespace OnlineBci.Reports;

/// <summary>The page of <c>calibrate</c> and <c>evaluate</c>. It writes no file, so that it can also be served.</summary>
internal static class CalibrationReport
{
    public static Report Of(Calibration calibration, IEnumerable<EegRun> runs) => Of(
        "Calibration report",
        Sources(runs),
        CalibrationAnalysis.Of(calibration),
        WhatDecides(
            calibration.Model.HeldOut, calibration.Checks, calibration.Remarks, DecisionAnalysis.Of(calibration), isRefitted: false),
        Decisions(calibration.HeldOut),
        WithoutCues(calibration.Activations, calibration.TradeOff));

    public static Report Of(EvaluationResult evaluation, IEnumerable<EegRun> runs, LearningCurve? curve = null)
    {
        var chance = evaluation.PValue is { } p ? $" Against shuffled cues, p = {p:0.####}." : "";
        var comparison = Html.Section(
            "Detectors and subspaces side by side",
            $"{Explanations.Testing(evaluation.Plan)} The verdict is that of the detector “{evaluation.Detector}”.{chance}",
            Html.Table(FigureTable.Of(evaluation)));
        return Of(
            "Evaluation report",
            Sources(runs),
            CalibrationAnalysis.Of(evaluation),
            WhatDecides(evaluation.Figures, evaluation.Checks, evaluation.Remarks, DecisionAnalysis.Of(evaluation), isRefitted: true),
            comparison,
            Learning(curve),
            Decisions(evaluation.HeldOut),
            WithoutCues(evaluation.Activations, evaluation.TradeOff, evaluation.Idle));
    }

    /// <summary>Names the recordings without their folders, as the page may be passed on.</summary>
    private static string Sources(IEnumerable<EegRun> runs) =>
        $"From {string.Join(", ", runs.Select(run => Path.GetFileName(run.Name)))}.";

    private static Report Of(string title, string sources, CalibrationAnalysis analysis, params string[] sections)
    {
        var channels = analysis.Channels;
        var settings = analysis.Settings;
        var scores = ScoresCsv.Of(analysis.Subspaces, channels);
        var page = Html.Page(
            title,
            sources,
            string.Join('\n', sections),
            Html.Section(
                "What each subspace holds",
                $"From here on, the figures are those of the paper's model on {settings.WindowSeconds} s windows in {settings.Band}, with "
                + $"N_L = N_H = {Subspace.Quarter(channels.Length)}, whichever detector decides. {Explanations.Subspaces}",
                Html.Columns(
                    Charts.Cumulative("Cumulative fitted J", analysis.Subspaces),
                    $"<div>{Html.Table(FigureTable.Of("Totals", analysis.Subspaces))}{Html.Paragraph(Explanations.FittedJ)}</div>"),
                Html.Method(Explanations.PaperModel)),
            Html.Section(
                "When the states differ",
                $"Each position has its own fit, on one window a trial: the nearest of those that were fitted.",
                Charts.Positions(analysis.Positions)),
            Html.Section(
                "Where the states differ", Explanations.Scores, ScalpMap.Pair(analysis.Subspaces, channels), ScoresCsv.Link(scores)));
        return new(page, scores);
    }

    private static string WithoutCues(ActivationFigures chosen, IReadOnlyList<ActivationFigures> tradeOff, IdleFigures? idle = null)
    {
        string Plot(string caption, string axis, Func<ActivationFigures, double?> value)
        {
            IEnumerable<(double, double)> Points(IEnumerable<ActivationFigures> all) =>
                all.Where(one => value(one) is not null).Select(one => (one.FalsePerMinute, value(one)!.Value));
            return new Chart(caption, "False activations a minute", axis).Draw(
                new Curve("as the threshold moves", Palette.Blue, Points(tradeOff)),
                new Curve("at the model's threshold", Palette.Vermilion, Points([chosen])) { Marker = MarkerType.Diamond });
        }

        return Html.Section(
            "Hits and false activations",
            $"{Explanations.Activations} " + (idle is null
                ? "The rate in uncued rest can differ from that in rest trials; evaluate --idle measures it."
                : Explanations.Idle(idle)),
            Html.Tiles(
                ("Trials hit", $"{100 * chosen.Hits:0}%"),
                ("False activations a minute", $"{chosen.FalsePerMinute:0.0}"),
                ("Median delay of a hit", chosen.DelaySeconds is { } delay ? $"{delay:0.0} s" : "–")),
            Html.Columns(
                Plot("Hits against false activations", "Imagery trials hit (%)", one => 100 * one.Hits),
                Plot("Delay against false activations", "Median delay of a hit (s)", one => one.DelaySeconds)));
    }

    private static string Learning(LearningCurve? curve)
    {
        const string Title = "Accuracy against the number of trials";
        if (curve is not { Points.Count: > 0 })
        {
            return curve is null ? "" : Html.Section(Title, string.Join(' ', curve.Remarks));
        }

        IEnumerable<(double, double)> Points(Func<HeldOutFigures, double> value) =>
            curve.Points.Select(point => ((double)point.Trials, value(point.Figures)));
        return Html.Section(
            Title,
            "Every point is tested on the same left-out parts. Each is calibrated on the first trials of the remainder, as if the "
            + $"recording had stopped there. {string.Join(' ', curve.Remarks)}",
            Html.Columns(
                new Chart("Learning curve", "Training trials of each state", "Held-out accuracy") { XStep = 1 }.Draw(
                    new Curve("95% interval", Palette.Blue, Points(figures => figures.AucLow)) { Dashed = true },
                    new Curve("", Palette.Blue, Points(figures => figures.AucHigh)) { Dashed = true },
                    new Curve("AUC", Palette.Blue, Points(figures => figures.Auc)) { Marker = MarkerType.Circle },
                    new Curve("balanced accuracy", Palette.Orange, Points(one => one.BalancedAccuracy)) { Marker = MarkerType.Square },
                    new Curve("chance", Palette.Grey, Points(_ => 0.5)) { Dashed = true }),
                Html.Table(FigureTable.Of(curve))));
    }

    private static string WhatDecides(
        HeldOutFigures figures, IReadOnlyList<ConfoundCheck> checks, IEnumerable<string> remarks, DecisionAnalysis analysis,
        bool isRefitted)
    {
        var head = Topography.Of(analysis.Channels);
        return string.Join(
            '\n',
            Verdict(figures, Opening.Sentences(figures, checks, analysis)),
            Html.Paragraph(string.Join(' ', remarks).Replace("`", "", StringComparison.Ordinal)),
            RhythmSections.Erd(analysis),
            RhythmSections.Spectra(analysis, head),
            DetectorSections.Patterns(analysis, head),
            DetectorSections.Shares(analysis.Branches, isRefitted),
            DetectorSections.Checks(checks));
    }

    private static string Verdict(HeldOutFigures figures, string[] sentences) =>
        $"<div class=\"verdict\"><strong>Verdict: {Html.Escape(figures.Verdict)}</strong>"
        + $"{string.Concat(sentences.Select(Html.Paragraph))}</div>"
        + Html.Tiles(
            ("AUC (95% interval over trials)", $"{figures.Auc:0.00} ({figures.AucLow:0.00} to {figures.AucHigh:0.00})"),
            ("Balanced accuracy", $"{figures.BalancedAccuracy:0.00}"),
            ("Held-out J", $"{figures.J:0.00}"),
            ("Imagery trials", $"{figures.ImageryTrials}"),
            ("Rest trials", $"{figures.RestTrials}"));

    private static string Decisions(IReadOnlyList<ScoredWindow> heldOut)
    {
        var states = heldOut.ToLookup(window => window.Imagery);
        double[] Llrs(bool imagery) => [.. states[imagery].Select(window => window.Llr)];
        double Called(bool imagery) => states[imagery].Average(window => window.Decision ? 1.0 : 0);
        var accumulated = RocCurve.Points(Llrs(false), Llrs(true));
        var alone = RocCurve.Points(states[false].Select(window => window.WindowLlr), states[true].Select(window => window.WindowLlr));

        return Html.Section(
            "How well it decides",
            $"On {heldOut.Count} windows, each judged by a fit that did not see its trial. It called {100 * Called(true):0}% of the "
            + $"imagery windows imagery, and {100 * Called(false):0}% of the rest windows. The charts pool all folds, so the area under "
            + "the curve can differ from the verdict's AUC, which compares windows within a fold.",
            Html.Columns(
                Charts.Histograms("Accumulated evidence, by state", Llrs(false), Llrs(true)),
                new Chart("ROC", "False-positive rate", "True-positive rate").Draw(
                    new Curve($"accumulated, area {RocCurve.Area(accumulated):0.00}", Palette.Blue, accumulated),
                    new Curve($"one window, area {RocCurve.Area(alone):0.00}", Palette.Orange, alone),
                    new Curve("chance", Palette.Grey, [(0, 0), (1, 1)]) { Dashed = true })));
    }
}
