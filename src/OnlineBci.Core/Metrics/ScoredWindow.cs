namespace OnlineBci.Core.Metrics;

/// <summary>A window inside a trial, as judged by a detector that was fitted without its <paramref name="Fold"/>.</summary>
[Experimental(Preview.Id)]
public sealed record ScoredWindow(int Trial, bool Imagery, double WindowLlr, double Llr, bool Decision, int Fold)
{
    /// <summary>Seconds from the start of its trial to its end.</summary>
    public double SinceCue { get; init; }
}
