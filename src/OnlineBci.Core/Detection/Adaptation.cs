using OnlineBci.Core.Classifiers;
using OnlineBci.Core.Connectivity;
using OnlineBci.Core.Features;
using OnlineBci.Core.Models;
using OnlineBci.Core.Numerics;
using OnlineBci.Core.Paradigms;
using OnlineBci.Core.Preprocessing;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Detection;

/// <summary>
/// A model as the day's finished trials have changed it. Each band is re-centred on the midpoint of the two states, and each LLR is
/// shifted so that they lie on either side of 0 again. Since only cued trials count, a long rest moves nothing.
/// It never changes, so the next one can be worked out on another thread.
/// </summary>
[Experimental(Preview.Id)]
public sealed class Adaptation
{
    // Each state remembers about this many trials, and keeps no more than twice as many.
    private const int Memory = 6;

    // A trial's mean LLR scatters by about this share of a window's spread.
    private const double TrialSpreadShare = 0.7;

    private readonly ModelContent _calibrated;
    private readonly Lesson[] _lessons;

    /// <summary>Starts from a model that has learnt nothing yet.</summary>
    public Adaptation(Model model)
        : this(model.Content, [])
    {
    }

    private Adaptation(ModelContent calibrated, Lesson[] lessons)
    {
        _calibrated = calibrated;
        _lessons = lessons;
        var content = lessons.Length == 0 ? calibrated : Shifted(Recentred(calibrated));
        Model = new(content);
        Scorer = new(content);
    }

    /// <summary>The adapted model, which can be saved and used like any other. Its held-out figures remain the calibration's.</summary>
    public Model Model { get; }

    /// <summary>How many trials it has learnt from.</summary>
    public int Trials { get; private init; }

    internal WindowScorer Scorer { get; }

    private int WindowLength => Windower.SamplesIn(_calibrated.Settings.WindowSeconds, _calibrated.Montage.Rate);

    private bool HasBothStates => _lessons.DistinctBy(lesson => lesson.State).Count() > 1;

    /// <summary>What becomes of it after one more trial. That takes as long as deciding a few hundred windows.</summary>
    public Adaptation After(AdaptationTrial trial)
    {
        Band[] bands = [.. _calibrated.Detector.Centres.Select(centre => centre.Band)];
        MeanCovariance[] means = [.. bands.Select(_ => new MeanCovariance(_calibrated.Montage.Channels.Length))];
        var channels = _calibrated.Montage.Channels.Length;
        var coherence = new CoherenceGraph(_calibrated.Settings.Coherence(channels, _calibrated.Montage.Rate));
        var graph = new Matrix(channels, channels);
        foreach (var bank in trial.Replay(_calibrated.Montage, WindowLength, [Band.Unfiltered, .. bands]))
        {
            graph.Add(coherence.LaplacianOf(bank.Clean(bank.Filtered(Band.Unfiltered))), 1.0 / trial.WindowCount);
            foreach (var (band, mean) in bands.Zip(means))
            {
                mean.Add(bank.Clean(bank.Filtered(band)));
            }
        }

        var latest = new Lesson(trial, [.. means.Select(mean => mean.ToMatrix())], graph, Age: 0);
        var earlier = _lessons.Select(lesson => lesson.State == latest.State ? lesson with { Age = lesson.Age + 1 } : lesson);
        return new(_calibrated, [.. earlier.Where(lesson => lesson.Age < 2 * Memory), latest]) { Trials = Trials + 1 };
    }

    private ModelContent Recentred(ModelContent model)
    {
        if (!HasBothStates)
        {
            return model;
        }

        var shares = Shares();
        var seconds = _lessons.Average(lesson => lesson.Seconds) / shares.Sum(share => share * share);
        Matrix Midpoint(Func<Lesson, Matrix> part)
        {
            var midpoint = new Matrix(model.Montage.Channels.Length, model.Montage.Channels.Length);
            foreach (var (lesson, share) in _lessons.Zip(shares))
            {
                midpoint.Add(part(lesson), share);
            }

            return midpoint;
        }

        var moves = model.Detector.Centres
            .Select((centre, band) => Recentring.Between(centre, Midpoint(lesson => lesson.Covariances[band]), seconds)).ToArray();
        Branch Move(Branch branch) =>
            moves.FirstOrDefault(move => move.Centre.Band == branch.Band).Filter is { } filter ? branch.Behind(filter) : branch;
        return model with
        {
            Montage = _lessons[^1].Trial.DayCovariance is { } day
                ? model.Montage with { Limits = DriftMeter.Moved(model.Montage.Limits, day) }
                : model.Montage,
            Detector = model.Detector with
            {
                GraphWhitener = model.Detector.GraphWhitener is { } whitener
                    ? Recentring.Whitener(whitener, model.Settings.Band, Midpoint(lesson => lesson.Graph), seconds)
                    : null,
                Branches = [.. model.Detector.Branches.Select(Move)],
                Centres = [.. moves.Select(move => move.Centre)],
            },
        };
    }

    // Every trial is scored anew, as re-centring has changed the features.
    private ModelContent Shifted(ModelContent model)
    {
        var detector = model.Detector;
        var scorer = new WindowScorer(model);
        var scores = _lessons.Select(lesson => lesson.Trial.Replay(_calibrated.Montage, WindowLength, [Band.Unfiltered, .. detector.Bands])
            .Select(bank => (Llrs: scorer.Score(bank, bank.Filtered(Band.Unfiltered)), Levels: scorer.Levels.ToArray())).ToArray())
                .ToArray();
        var shares = Shares();
        double Midpoint(Func<WindowLlrs, double> llr) =>
            shares.Zip(scores, (share, trial) => share * trial.Average(one => llr(one.Llrs))).Sum();
        double? MeanIn(MentalState state, Func<(WindowLlrs Llrs, double[] Levels), double> value) =>
            _lessons.Any(lesson => lesson.State == state)
                ? _lessons.Index().Where(one => one.Item.State == state).Sum(one => shares[one.Index] * scores[one.Index].Average(value))
                    * (HasBothStates ? 2 : 1)
                : null;

        // The LLR of a Gaussian state has the mean ±J / 4 and the variance J / 2. A shift counts as far as it stands out from that.
        var j = Math.Max(model.HeldOut.J, 0);
        var noise = TrialSpreadShare * TrialSpreadShare * j / 2 * shares.Sum(share => share * share);
        double Believed(double shift) => shift * shift * shift / ((shift * shift) + noise + Vectors.Tiny);
        var expected = HasBothStates ? 0 : _lessons[0].State == MentalState.Imagery ? j / 4 : -j / 4;
        return model with
        {
            Detector = detector with
            {
                WindowScale = Lowered(detector.WindowScale, Believed(Midpoint(llrs => llrs.Cued) - expected)),
                GraphScale = HasBothStates ? Lowered(detector.GraphScale, Midpoint(llrs => llrs.Graph)) : detector.GraphScale,
                Baseline = detector.Baseline is { } baseline && MeanIn(MentalState.Imagery, one => one.Llrs.Baseline) is { } mean
                    ? baseline with { WindowScale = Lowered(baseline.WindowScale, Believed(mean - baseline.ImageryLlr)) }
                    : detector.Baseline,
                PowerLimits = [.. detector.PowerLimits.Select((limit, i) => limit with
                {
                    Usual = MeanIn(MentalState.Imagery, one => one.Levels[i]) ?? MeanIn(MentalState.Rest, one => one.Levels[i])!.Value,
                })],
            },
        };
    }

    private static LlrCalibration Lowered(LlrCalibration scale, double nats) =>
        scale.Gain > 0 && double.IsFinite(nats / scale.Gain) ? scale with { Centre = scale.Centre + (nats / scale.Gain) } : scale;

    // Each lesson's part in the midpoint: the states count alike, however many trials each has had.
    private double[] Shares()
    {
        var totals = _lessons.AggregateBy(lesson => lesson.State, 0.0, (sum, lesson) => sum + lesson.Weight).ToDictionary();
        return [.. _lessons.Select(lesson => lesson.Weight / totals[lesson.State] / totals.Count)];
    }

    /// <summary>A trial with its covariance in each centre's band, its mean graph, and the number of later trials of its state.</summary>
    private sealed record Lesson(AdaptationTrial Trial, Matrix[] Covariances, Matrix Graph, int Age)
    {
        public MentalState State => Trial.Epoch.State;

        public double Seconds => Trial.Epoch.End - Trial.Epoch.Start - Epoch.ReactionSeconds;

        public double Weight => Math.Pow(1 - (1.0 / Memory), Age);
    }
}
