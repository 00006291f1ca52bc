using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using OnlineBci.Core.Classifiers;
using OnlineBci.Core.Epochs;
using OnlineBci.Core.Features;
using OnlineBci.Core.Metrics;
using OnlineBci.Core.Numerics;
using OnlineBci.Core.Preprocessing;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Training;

/// <summary>How well the back of the head and its centre each tell the states apart alone, on held-out trials in 8–30 Hz.</summary>
/// <param name="VisualChannels">The channels at the back.</param>
/// <param name="Visual">Their AUC.</param>
/// <param name="Sensorimotor">That of the channels around C3, Cz and C4.</param>
/// <param name="Desynchronises">Whether power falls there in imagery (ERD).</param>
internal sealed record RegionalAccuracy(string[] VisualChannels, double Visual, double Sensorimotor, bool Desynchronises)
{
    // Enough for a covariance that says something, and few enough to fit in no time.
    private const int LeastChannels = 3;
    private const int MostChannels = 10;

    // Attention alone often makes the back of the head the better side, so only a wide lead counts against a calibration: most of
    // a clear effect, or a separation too clean for anything but a stimulus.
    private const double ClearAuc = 0.9;
    private const double SensorimotorShare = 0.3;
    private const double CleanAuc = 0.98;
    private const double CleanLead = 0.1;

    /// <summary>Whether ERD over the sensorimotor cortex is clear enough to need no other explanation.</summary>
    public bool ShowsImagery => Desynchronises && Sensorimotor > ClearAuc;

    /// <summary>Null if too few channels have a known place.</summary>
    public static RegionalAccuracy? Of(TrainingSet data)
    {
        // The rows from P back.
        var visual = Channels(data.Montage, place => place.Y < -0.45, nearest: ["O1", "O2"]);
        var motor = Channels(data.Montage, place => place.IsSensorimotor, nearest: ["C3", "Cz", "C4"]);
        if (Math.Min(visual.Length, motor.Length) < LeastChannels)
        {
            return null;
        }

        var replay = new HopReplay(data, [Band.Rhythms]);
        var covariance = Triangle.Unpack(data.Montage.Limits.Precision).ToMathNet().Inverse();
        var describeBack = TangentFeatures(covariance, visual, replay.Samples);
        var describeCentre = TangentFeatures(covariance, motor, replay.Samples);
        Dictionary<int, double[]> back = [], centre = [];
        var amplitudes = new double[data.Montage.Channels.Length];
        var levels = new double[data.Windows.Length];
        foreach (var i in replay.LabelledHops())
        {
            var window = replay.Window(Band.Rhythms);
            back[i] = describeBack(window);
            centre[i] = describeCentre(window);
            WindowScreen.Measure(window, amplitudes);
            levels[i] = motor.Average(channel => amplitudes[channel]);
        }

        var validation = new CrossValidation(data);
        var (rest, imagery) = data.Split(validation.Labelled, i => levels[i]);
        return new(
            [.. visual.Select(i => data.Montage.Channels[i].TrimEnd('.'))],
            HeldOutAuc(validation, back),
            HeldOutAuc(validation, centre),
            imagery.Median() < rest.Median());
    }

    /// <summary>Checks that the states do not differ just over the visual cortex.</summary>
    public static ConfoundCheck CheckScreen(RegionalAccuracy? regions)
    {
        const string Name = "The screen";
        if (regions is not var (channels, behind, central, _))
        {
            return new(Name, "Too few channels have 10-10 labels to compare the back of the head with its centre.", null);
        }

        CheckFigure Behind(double limit) => new("AUC of the channels at the back alone", behind, LimitSide.Above, limit);
        CheckFigure Central(double limit) => new("AUC of the sensorimotor channels alone", central, LimitSide.Below, limit);
        return ConfoundCheck.Of(
            Name,
            $"Alone, the channels at the back ({string.Join(", ", channels)}) have an AUC of {behind:0.00}, "
                + $"and the sensorimotor ones of {central:0.00}.",
            "So what the person sees carries the difference. Show the same picture in both states, with open eyes, and record again.",
            [Behind(ClearAuc), Central(0.5 + (SensorimotorShare * (behind - 0.5)))],
            [Behind(CleanAuc), Central(behind - CleanLead)]);
    }

    private static int[] Channels(Montage montage, Func<ScalpPosition, bool> inRegion, string[] nearest) =>
    [
        .. montage.Channels.Select((label, i) => (Index: i, Place: ScalpPosition.Of(label)))
            .Where(one => one.Place is { } place && inRegion(place))
            .OrderBy(one => nearest.Min(label => one.Place!.Value.AngleTo(ScalpPosition.Of(label)!.Value)))
            .Take(MostChannels).Select(one => one.Index),
    ];

    // The tangent space of some channels. The whitener knows no labels, so all folds can share the features.
    private static Func<Matrix, double[]> TangentFeatures(Matrix<double> covariance, int[] channels, int samples)
    {
        var picking = CreateMatrix.Dense(channels.Length, covariance.RowCount, (row, column) => channels[row] == column ? 1.0 : 0);
        var whitener = (picking * covariance * picking.Transpose()).Cholesky().Factor.Inverse() * picking;
        var logarithm = new LogCovariance(whitener.ToRowArrays(), 0, samples);
        return window =>
        {
            var features = new double[Triangle.Length(channels.Length)];
            logarithm.Compute(window, features);
            return features;
        };
    }

    private static double HeldOutAuc(CrossValidation validation, Dictionary<int, double[]> features)
    {
        var scores = validation.HeldOutScores(fold =>
        {
            var (rest, imagery) = validation.Data.Split(fold.Training, i => features[i]);
            var lda = Lda.Fit(rest, imagery);
            return i => features.TryGetValue(i, out var one) ? lda.Score(one) : 0;
        });
        return AucEstimate.Of(validation.Scored(scores, validation.Data.Accumulate(scores))).Value;
    }
}
