using OnlineBci.Core.Studies;

namespace OnlineBci.Reports;

/// <summary>The pages of the two studies.</summary>
internal static class StudyReports
{
    public static string Describe(SyntheticModel model) =>
        $"{model.Nodes} nodes, {model.Generators} generators of {model.GeneratorNodes} nodes each, {model.Trials} trials a state of "
        + $"{model.Seconds} s at {model.Rate} Hz, {model.SegmentSeconds} s segments, "
        + $"N_L = {model.Low}, N_H = {model.High}, seed {model.Seed}.";

    public static string Describe(SubjectStudy subject) =>
        $"{subject.ImageryTrials} imagery and {subject.RestTrials} rest trials of {subject.TrialSeconds} s, "
        + $"{subject.Channels.Length} channels, N_L = N_H = {Subspace.Quarter(subject.Channels.Length)}.";

    public static Report Of(SyntheticStudy study) => new(Html.Page(
        "Study on synthetic data",
        $"{Describe(study.Model)} {Explanations.Generators}",
        Html.Section(
            "How robust is each subspace?",
            $"{Explanations.Subspaces} Each active trial is compared with the same trial at {Perturbation.Least}. Smaller is more robust; "
            + "larger subspaces can lie further apart, so read each column against its last row.",
            Html.Table(FigureTable.Distances(study)),
            Html.Columns(study.Levels.Where(level => level.Perturbation != Perturbation.Least).Select(Charts.Distances))),
        Html.Section(
            "How well does each subspace separate the states?",
            $"{Explanations.FittedJ} {Explanations.PaperModel}",
            Html.Table(FigureTable.Separations(study)),
            Html.Columns(study.Levels.Select(level => Charts.Components($"At {level.Perturbation}", level.Subspaces))))));

    public static Report Of(TrialsStudy study)
    {
        var mean = study.Mean;
        var scores = ScoresCsv.Of(study);
        var whose = study.Subjects is [var only] ? only.Name : $"mean of {study.Subjects.Length} subjects";
        var page = Html.Page(
            "Study on recorded trials",
            $"Subjects: {string.Join(", ", study.Subjects.Select(subject => subject.Name))}. Band {study.Band}.",
            [
                Html.Section(
                    $"Whole trials: {whose}",
                    $"{Explanations.Subspaces} {Explanations.FittedJ} {Explanations.PaperModel} {Explanations.Trials}",
                    WholeTrials(mean, study),
                    Html.Columns(Charts.Cumulative("All frequencies", mean.AllBins), Charts.Cumulative($"{study.Band}", mean.InBand))),
                Html.Section($"Windows locked to the cue: {whose}", "Each position has its own fit.", Charts.Positions(mean.Positions)),
                Html.Section(
                    "Links and nodes", $"{Explanations.Scores} They come from whole trials in {study.Band}.", ScoresCsv.Link(scores)),
                .. study.Subjects.Select(subject => Html.Section(
                    subject.Name,
                    Describe(subject),
                    ScalpMap.Pair(subject.Figures.InBand, subject.Channels),
                    study.Subjects.Length > 1 ? WholeTrials(subject.Figures, study) + Charts.Positions(subject.Figures.Positions) : "")),
            ]);
        return new(page, scores);
    }

    private static string WholeTrials(TrialsFigures figures, TrialsStudy study) => Html.Columns(
        Html.Table(FigureTable.Of("All frequencies", figures.AllBins)), Html.Table(FigureTable.Of($"{study.Band}", figures.InBand)));
}
