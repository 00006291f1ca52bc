using OnlineBci.Core.Classifiers;
using OnlineBci.Core.Decisions;

namespace OnlineBci.Core.Features;

/// <summary>One part of a window's score: a classifier on the features of the graph or of a branch, and its weight.</summary>
internal sealed record Term(Classifier Rule, FusionWeight Vote)
{
    public double Score(ReadOnlySpan<double> features) => Vote.Cast(Rule.Score(features));
}

/// <summary>A term, and its out-of-fold part in each window's score.</summary>
internal sealed record FittedTerm(Term Term, double[] HeldOut);
