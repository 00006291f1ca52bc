using MathNet.Numerics.Statistics;
using OnlineBci.Core.Epochs;
using OnlineBci.Core.Metrics;
using OnlineBci.Core.Numerics;

namespace OnlineBci.Core.Training;

/// <summary>What the graph or one branch gives to a model's decisions, on held-out windows.</summary>
/// <param name="Name">Its kind and band.</param>
/// <param name="Share">Its part of the distance between the states' mean scores. The shares add up to 1.</param>
/// <param name="AucAlone">The AUC of its accumulated score.</param>
/// <param name="AucWithout">That of all the others together; null if there are none.</param>
[Experimental(Preview.Id)]
public sealed record BranchShare(string Name, double Share, double AucAlone, double? AucWithout)
{
    internal static BranchShare[] Of(CrossValidation validation, FittedDetector fitted)
    {
        var data = validation.Data;
        string[] names = [$"Graph, {data.Settings.Band}", .. fitted.Detector.Branches.Select(branch => $"{branch.Title()}, {branch.Band}")];
        double[] distances = [.. fitted.Terms.Select(term =>
            data.Split(validation.Labelled, i => term.HeldOut[i]) is var (rest, imagery) ? imagery.Mean() - rest.Mean() : 0)];
        double Auc(Func<int, bool> counts)
        {
            var scores = new double[data.Windows.Length];
            fitted.Terms.Where((_, i) => counts(i)).ToList().ForEach(term => Vectors.AddScaled(scores, term.HeldOut, 1));
            return AucEstimate.Of(validation.Scored(scores, data.Accumulate(scores))).Value;
        }

        // A branch that chance has turned the wrong way round gives nothing.
        var total = distances.Sum(distance => Math.Max(distance, Vectors.Tiny));
        return [.. names.Select((name, one) => new BranchShare(
            name, Math.Max(distances[one], Vectors.Tiny) / total, Auc(i => i == one), names.Length > 1 ? Auc(i => i != one) : null))];
    }
}
