using OnlineBci.Core.Features;
using OnlineBci.Core.Numerics;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Models;

/// <summary>Checks that the parts of a model agree, so that the Decoder can trust them.</summary>
internal static class ModelCheck
{
    private const int MaxBranches = 16;

    /// <summary>The first thing that is wrong, or null.</summary>
    public static string? Problem(ModelContent model)
    {
        var montage = model.Montage;
        var detector = model.Detector;
        var channels = montage.Channels.Length;
        if (channels is < SignalLimits.MinChannels or > SignalLimits.MaxChannels
            || montage.Rate is < SignalLimits.MinRate or > SignalLimits.MaxWorkingRate)
        {
            return $"it claims {channels} channels at {montage.Rate} Hz";
        }

        if (montage.Channels.Concat(montage.SourceChannels).Any(string.IsNullOrEmpty)
            || ChannelMatch.Locate(montage.Channels, montage.SourceChannels).Contains(-1))
        {
            return "its channels are not among its source channels";
        }

        if (model.Cues is { } cues && (cues.Imagery.Concat(cues.Rest).Any(name => name is null) || cues.Interval is { IsValid: false }))
        {
            return "its cues lack a name or have an impossible interval";
        }

        if (model.Settings.Problems(montage.Rate, channels).FirstOrDefault() is { } problem)
        {
            return $"a setting is impossible ({problem})";
        }

        if (detector.Denoising is { Low: < 0 } or { High: < 0 } || (long)detector.Denoising.Low + detector.Denoising.High > channels)
        {
            return $"its denoising does not fit {channels} channels";
        }

        if (!float.IsFinite((float)model.HeldOut.J))
        {
            return $"it claims a J of {model.HeldOut.J}";
        }

        var fits = detector.Graph.Fits(Triangle.Length(channels))
            && montage.Limits.Fits(channels)
            && detector.GraphVote.Limit >= 0
            && detector.Branches.Length <= MaxBranches
            && detector.Branches.All(branch => branch is not null && Fits(branch, channels, montage.Rate))
            && detector.PowerLimits.Length <= MaxBranches
            && detector.PowerLimits.All(limit => limit is not null && Fits(limit.Band, montage.Rate))
            && detector.Centres.All(centre => centre?.Covariance.Length == Triangle.Length(channels))
            && (detector.Baseline is null || Fits(detector.Baseline, detector, channels))
            && detector.StateLlr >= 0 && IsSquare(detector.GraphWhitener, channels) && IsSquare(montage.Ica?.Matrix, channels);
        return fits ? null : $"its fitted numbers do not fit {channels} channels";
    }

    private static bool IsSquare(double[][]? matrix, int size) =>
        matrix is null || (matrix.Length == size && matrix.All(row => row?.Length == size));

    private static bool Fits(Band band, double rate) => band.Low >= 1 && band.Low < band.High && band.High < rate / 2;

    private static bool Fits(BaselineContrast baseline, Detector detector, int channels) =>
        baseline.Terms.Length == detector.Branches.Length + 1
        && baseline.Terms.Zip([Triangle.Length(channels), .. detector.Branches.Select(branch => branch.FeatureCount)])
            .All(term => term.First is { Vote.Limit: >= 0 } && term.First.Rule.Fits(term.Second));

    private static bool Fits(Branch branch, int channels, double rate) =>
        Fits(branch.Band, rate) && branch.Vote.Limit >= 0 && branch.Fits(channels, rate) && branch.Rule.Fits(branch.FeatureCount);
}
