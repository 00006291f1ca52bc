namespace OnlineBci.Core.Studies;

/// <summary>The share of J that falls to a link, or to a node if both ends are the same channel.</summary>
[Experimental(Preview.Id)]
public sealed record GraphScore(string From, string To, double Score, double Shuffled)
{
    /// <summary>How many links, and how many nodes, the paper shows.</summary>
    public const int Shown = 20;

    /// <summary>Whether it is a node.</summary>
    public bool IsNode => From == To;

    /// <summary>Every link and node, from the highest score down.</summary>
    public static GraphScore[] Ranked(Separation separation, string[] channels) =>
    [
        .. channels.SelectMany((from, i) => channels[i..].Select(to => (From: from, To: to)))
            .Select((ends, m) => new GraphScore(ends.From, ends.To, separation.Fitted.Scores[m], separation.Shuffled.Scores[m]))
            .OrderByDescending(score => score.Score),
    ];

    /// <summary>The links to show.</summary>
    public static GraphScore[] TopLinks(IEnumerable<GraphScore> ranked) => [.. ranked.Where(score => !score.IsNode).Take(Shown)];

    /// <summary>The nodes to show.</summary>
    public static GraphScore[] TopNodes(IEnumerable<GraphScore> ranked) => [.. ranked.Where(score => score.IsNode).Take(Shown)];
}
