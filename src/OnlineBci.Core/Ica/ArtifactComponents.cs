using OnlineBci.Core.Numerics;
using OnlineBci.Core.Preprocessing;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Ica;

/// <summary>Finds the ocular and cardiac components of calibration runs, and the fixed matrix that removes them.</summary>
internal static class ArtifactComponents
{
    // On less signal than this, chance alone gives some component heavy tails.
    private const int LeastStretches = 5;

    // Each removal costs the decoder a dimension, so at most one component in this many goes.
    private const int ComponentsPerRemoval = 4;

    /// <summary>EOG and ECG channels only help to pick: the matrix works on the montage's channels alone.</summary>
    public static IcaCleaning Find(IReadOnlyList<EegRun> runs, Montage montage)
    {
        var stretches = IcaSegment.Draw(runs, montage);
        var rules = new ArtifactRules(montage);
        if (stretches.Length < LeastStretches || !(rules.KnowsFrontalChannels || stretches.Any(stretch => stretch.References.Length > 0)))
        {
            var identity = new Matrix(montage.Channels.Length, montage.Channels.Length);
            identity.AddToDiagonal(1);
            return new(identity.ToRows(), []);
        }

        var components = IndependentComponents.Fit([.. stretches.Select(stretch => stretch.Eeg)]);
        var removed = Component.Measure(components, stretches)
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
