namespace OnlineBci.Core.Decisions;

/// <summary>A branch's part in the window's score: its own score, kept within ±<paramref name="Limit"/>, times a weight.</summary>
internal sealed record FusionWeight(double Weight, double Limit)
{
    /// <summary>The vote of a branch that has no others beside it.</summary>
    public static FusionWeight Sole { get; } = new(1, 1e100);

    public double Cast(double score) => Weight * Math.Clamp(score, -Limit, Limit);
}
