using MathNet.Numerics.Statistics;
using OnlineBci.Core.Paradigms;
using OnlineBci.Core.Settings;
using OnlineBci.Core.Signals;
using OnlineBci.Core.Training;

namespace OnlineBci.Core.Studies;

/// <summary>The results of the paper's two experiments on real data.</summary>
/// <param name="AllBins">Whole trials, with coherence averaged over all frequencies; one entry a subspace.</param>
/// <param name="InBand">Whole trials, in the chosen band.</param>
/// <param name="Positions">Short windows locked to the cue, in the chosen band.</param>
[Experimental(Preview.Id)]
public sealed record TrialsFigures(Separation[] AllBins, Separation[] InBand, WindowPosition[] Positions);

/// <summary>One subject's part of the study. Its whole trials are all cut to <paramref name="TrialSeconds"/>.</summary>
[Experimental(Preview.Id)]
public sealed record SubjectStudy(
    string Name, string[] Channels, int ImageryTrials, int RestTrials, double TrialSeconds, TrialsFigures Figures)
{
    /// <summary>The highest scores of whole trials in the band, by subspace.</summary>
    public Dictionary<string, GraphScore[]> TopScores => Figures.InBand.ToDictionary(
        separation => separation.Subspace,
        GraphScore[] (separation) =>
        {
            var ranked = GraphScore.Ranked(separation, Channels);
            return [.. GraphScore.TopLinks(ranked), .. GraphScore.TopNodes(ranked)];
        });
}

/// <summary>The paper's experiments on real data, for each subject and on average.</summary>
[Experimental(Preview.Id)]
public sealed record TrialsStudy(Band Band, SubjectStudy[] Subjects)
{
    internal const int Shuffles = 20;
    private const double TrialSegmentSeconds = 1;

    /// <summary>The mean over subjects, at the window positions that all of them have.</summary>
    public TrialsFigures Mean => new(
        MeanOf(figures => figures.AllBins),
        MeanOf(figures => figures.InBand),
        [
            .. from position in Subjects.SelectMany(subject => subject.Figures.Positions)
               group position by position.Start into same
               where same.Count() == Subjects.Length
               select new WindowPosition(
                   same.Key, Separation.Mean([.. same.Select(p => p.Plain)]), Separation.Mean([.. same.Select(p => p.Denoised)])),
        ]);

    /// <summary>Runs both experiments on one subject.</summary>
    public static SubjectStudy Analyse(string name, IReadOnlyList<EegRun> runs, Paradigm cues, DecoderSettings settings)
    {
        var data = Calibrator.Prepare(runs, cues, settings);
        var cutter = new LockedGraphs(runs, data.Montage, data.Epochs, settings.PaperMeasure);
        var channels = data.Montage.Channels;
        var seconds = CommonLength(data.Epochs);
        LabelledGraph[] Whole(Band band) => cutter.Cut([0], seconds, TrialSegmentSeconds, band)[0];
        Separation[] Separate(LabelledGraph[] graphs) => PaperAnalysis.Run(graphs, Subspace.For(channels.Length), Shuffles);

        if (Math.Ceiling(settings.Band.Low) > settings.Band.High)
        {
            throw new InputException($"The band {settings.Band} holds no bin of a whole trial, as those are 1 Hz apart. Widen it.");
        }

        var inBand = Whole(settings.Band);
        var imagery = inBand.Count(graph => graph.Imagery);
        if (!PaperAnalysis.HasEnough(inBand))
        {
            throw new InputException(
                $"There are {imagery} imagery trials and {inBand.Length - imagery} of rest with {seconds} s of good signal, "
                + $"but the study needs {Paradigm.MinTrials} of each. Add recordings.");
        }

        var starts = WindowPosition.Starts(seconds, settings.WindowSeconds);
        var windows = cutter.Cut(starts, settings.WindowSeconds, settings.SegmentSeconds, settings.Band);
        return new(name, channels, imagery, inBand.Length - imagery, seconds, new(
            Separate(Whole(new Band(1, data.Montage.Rate / 2))),
            Separate(inBand),
            WindowPosition.Analyse(starts.Zip(windows), channels.Length, Shuffles)));
    }

    // Coherence falls as segments are added, so trials of unequal length would tell the states apart by their length alone.
    private static double CommonLength(Epoch[] trials)
    {
        var typical = trials.GroupBy(trial => trial.State).Min(state => Statistics.Median(state.Select(t => t.End - t.Start)));
        var seconds = Math.Floor((typical + 0.02) / WindowPosition.StepSeconds) * WindowPosition.StepSeconds;
        return seconds >= 2 * TrialSegmentSeconds
            ? Math.Min(seconds, WindowPosition.LongestTrialSeconds)
            : throw new InputException(
                $"The trials last {typical:0.##} s, but three Welch segments of 1 s need 2 s. Use longer ones, or check --trial-seconds.");
    }

    private Separation[] MeanOf(Func<TrialsFigures, Separation[]> part) =>
        [.. Subjects.SelectMany(subject => part(subject.Figures)).GroupBy(one => one.Subspace).Select(same => Separation.Mean([.. same]))];
}
