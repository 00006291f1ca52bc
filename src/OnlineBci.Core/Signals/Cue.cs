namespace OnlineBci.Core.Signals;

/// <summary>A marked event, such as the start of a trial.</summary>
/// <param name="Time">The onset in seconds, on the same clock as the samples.</param>
/// <param name="Label">The text as the source wrote it.</param>
/// <param name="Duration">The length in seconds; 0 where the source gives none.</param>
public sealed record Cue(double Time, string Label, double Duration = 0)
{
    /// <summary>Where it comes from, if that is known. Equality ignores it.</summary>
    [Experimental(Preview.Id)]
    public CueSource? Source { get; init; }

    /// <summary>Whether it marks a span that is not to be used, as MNE's <c>BAD_…</c> annotations do.</summary>
    [Experimental(Preview.Id)]
    public bool MarksBadSpan() => Label.AsSpan().TrimStart().StartsWith("bad", StringComparison.OrdinalIgnoreCase)
        || Label.Contains("/bad", StringComparison.OrdinalIgnoreCase);

    /// <summary>Whether the time, label and duration are the same.</summary>
    public bool Equals(Cue? other) =>
        other is not null && Time.Equals(other.Time) && Label == other.Label && Duration.Equals(other.Duration);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Time, Label, Duration);
}

/// <summary>Where a cue comes from.</summary>
/// <param name="Name">Its marker stream, trigger channel or events file.</param>
/// <param name="Line">Its line in an events file; else 0.</param>
/// <param name="Value">Its second name in an events file, from the column <c>value</c>.</param>
[Experimental(Preview.Id)]
public sealed record CueSource(string Name, long Line = 0, string? Value = null);
