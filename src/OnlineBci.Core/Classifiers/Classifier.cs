using System.Text.Json.Serialization;

namespace OnlineBci.Core.Classifiers;

/// <summary>From features to the log-likelihood ratio of imagery to rest. Its properties are stored in the model file.</summary>
internal abstract record Classifier
{
    /// <summary>Every classifier, under its name in <c>--form</c> and in the model file.</summary>
    public static IReadOnlyList<ClassifierForm> Forms { get; } =
    [
        new(Lda.Name, typeof(Lda), (rest, imagery) => Lda.Fit(rest, imagery)),
        new(Qda.Name, typeof(Qda), Qda.Fit),
    ];

    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public string Form => Forms.First(form => form.Type == GetType()).Name;

    public static ClassifierForm? Find(string name) =>
        Forms.FirstOrDefault(form => form.Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase));

    public abstract double Score(ReadOnlySpan<double> features);

    /// <summary>Whether the numbers have the shape for this many features.</summary>
    public abstract bool Fits(int features);
}

/// <summary>A kind of classifier, and how it is fitted on the features of rest and of imagery.</summary>
internal sealed record ClassifierForm(string Name, Type Type, Func<double[][], double[][], Classifier> Fit);
