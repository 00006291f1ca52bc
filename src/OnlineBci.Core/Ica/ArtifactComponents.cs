using OnlineBci.Core.Numerics;
using OnlineBci.Core.Preprocessing;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Ica;

/// <summary>Finds the ocular and cardiac components of calibration runs, and the fixed matrix that removes them.</summary>
internal static class ArtifactComponents
{
    // On less signal than this, chance alone gives some component heavy tails.
    private const int LeastSegments = 5;

    // Each removal costs the decoder a dimension, so at most one component in this many goes.
    private const int ComponentsPerRemoval = 4;

    /// <summary>EOG and ECG channels only help to pick: the matrix works on the montage's channels alone.</summary>
    public static IcaCleaning Find(IReadOnlyList<EegRun> runs, Montage montage)
    {
        var segments = IcaSegment.Draw(runs, montage);
        var rules = new ArtifactRules(montage);
        if (segments.Length < LeastSegments || !(rules.KnowsFrontalChannels || segments.Any(segment => segment.References.Length > 0)))
        {
            return new(Matrix.Identity(montage.Channels.Length).ToRows(), []);
        }

        var components = IndependentComponents.Fit([.. segments.Select(segment => segment.Eeg)]);
        var removed = Component.Measure(components, segments)
            .Select(component => (Component: component, Kind: rules.KindOf(component)))
            .Where(found => found.Kind is not null)
            .OrderByDescending(found => found.Component.Power)
            .Take(components.Count / ComponentsPerRemoval)
            .ToArray();
        return new(
            components.Without(removed.Select(found => found.Component.Index)),
            [.. removed.Select(found => $"{found.Kind}, strongest at {montage.Channels[found.Component.Strongest].TrimEnd('.')}")]);
    }
}
