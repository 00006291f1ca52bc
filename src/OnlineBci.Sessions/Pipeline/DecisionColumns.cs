namespace OnlineBci.Sessions.Pipeline;

/// <summary>The channels of the decision stream, which are also the columns of <c>decode</c>. Their order is a promise.</summary>
public static class DecisionColumns
{
    /// <summary>The channels' labels.</summary>
    public static IReadOnlyList<string> Names { get; } = ["decision", "probability", "llr", "window_llr", "graph_llr", "quality", "j"];

    /// <summary>A decision as a sample of the stream.</summary>
    public static float[] Of(in Decision decision) =>
    [
        decision.Imagery ? 1 : 0, (float)decision.Probability, (float)decision.Llr, (float)decision.WindowLlr, (float)decision.GraphLlr,
        (int)decision.Quality, (float)decision.J,
    ];

    /// <summary>The decision in a sample of the stream. Its time is in the stamp.</summary>
    public static Decision Read(ReadOnlySpan<float> row) => new(0, row[0] == 1, row[1], row[2], row[3], row[4], (Quality)row[5], row[6]);
}
