using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using OnlineBci.Core.Classifiers;
using OnlineBci.Core.Features;
using OnlineBci.Core.Metrics;
using OnlineBci.Core.Paradigms;
using OnlineBci.Core.Preprocessing;
using OnlineBci.Core.Settings;

namespace OnlineBci.Core.Models;

/// <summary>
/// The model file, as docs/reference/model-file.md describes it. The names here and in the records that it holds are the file format:
/// a released one may gain optional members, but any other change needs a new version and a migration.
/// </summary>
internal sealed record ModelContent(
    string Format, int Version, DecoderSettings Settings, HeldOutFigures HeldOut, Montage Montage, Detector Detector)
{
    public const string FormatName = "onlinebci-model";
    public const int LatestVersion = 2;

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Paradigm? Cues { get; init; }
}

/// <summary>What every version of the file starts with.</summary>
internal sealed record ModelHeader(string? Format = null, int Version = 0);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    PropertyNameCaseInsensitive = true,
    AllowTrailingCommas = true,
    ReadCommentHandling = JsonCommentHandling.Skip,
    UseStringEnumConverter = true,
    AllowOutOfOrderMetadataProperties = true,
    IgnoreReadOnlyProperties = true,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(ModelContent))]
[JsonSerializable(typeof(ModelHeader))]
[JsonSerializable(typeof(LogCovarianceBranch))]
[JsonSerializable(typeof(Lda))]
[JsonSerializable(typeof(Qda))]
internal sealed partial class ModelJson : JsonSerializerContext;

/// <summary>The types above are compiled ahead, for a quick start. Any other branch or classifier is read by reflection.</summary>
internal static class ModelFormat
{
    public static JsonSerializerOptions Json { get; } = new(ModelJson.Default.Options)
    {
        TypeInfoResolver = JsonTypeInfoResolver.Combine(ModelJson.Default, new DefaultJsonTypeInfoResolver()),
        Converters =
        {
            new KindConverter<Classifier>("form", typeof(Lda), name => Classifier.Find(name)?.Type),
            new KindConverter<Branch>(
                "kind", typeof(LogCovarianceBranch), name =>
                    FusedBranches.Recipes.FirstOrDefault(recipe => recipe.Stored.Name == name)?.Stored),
        },
    };
}
