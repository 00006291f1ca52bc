using System.Text.Json.Serialization;
using OnlineBci.Core.Classifiers;
using OnlineBci.Core.Decisions;
using OnlineBci.Core.Epochs;
using OnlineBci.Core.Numerics;
using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Features;

/// <summary>Fills <paramref name="features"/> from a window of samples × channels, without allocating.</summary>
internal delegate void FeatureExtractor(Matrix window, Span<double> features);

/// <summary>One term of the fused detector: band ▸ features ▸ classifier ▸ weight. Its properties are stored in the model file.</summary>
internal abstract record Branch(Band Band)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public string Kind => GetType().Name;

    [JsonRequired]
    public Classifier Rule { get; set; } = new Lda([], 0);

    [JsonRequired]
    public FusionWeight Vote { get; set; } = FusionWeight.Sole;

    public abstract int FeatureCount { get; }

    /// <summary>What a report calls it.</summary>
    public virtual string Title() => Kind;

    /// <summary>Whether its own numbers have the shape for such a signal.</summary>
    public abstract bool Fits(int channels, double rate);

    public abstract FeatureExtractor CreateExtractor(int samples);

    /// <summary>The same features for a running signal. A branch needs its own only to reuse the overlap of its windows.</summary>
    public virtual RunningExtractor CreateRunningExtractor(int samples) => RunningExtractor.Of(Band, CreateExtractor(samples));

    /// <summary>The same branch for a signal that must first be multiplied by a channels × channels matrix; by default unchanged.</summary>
    public virtual Branch Behind(Matrix spatialFilter) => this;
}

/// <summary>A branch before it is fitted.</summary>
/// <param name="Band">The band that it looks at.</param>
/// <param name="Stored">The type of the fitted <see cref="Branch"/>.</param>
/// <param name="Prepare">Does what all folds share, and returns the way to fit the features of one.</param>
internal sealed record BranchRecipe(Band Band, Type Stored, Func<CrossValidation, BandWindows, Func<Fold, FoldFeatures>> Prepare);

/// <summary>Features that were fitted on one fold, still without their classifier. Folds that give the same one share the work.</summary>
internal sealed record FoldFeatures(Branch Branch)
{
    /// <summary>How much each feature may count; by default all alike.</summary>
    public double[]? Prior { get; init; }
}
