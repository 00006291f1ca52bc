using System.Text.RegularExpressions;

namespace OnlineBci.Sessions.Sources;

/// <summary>The stream that a user means, or why there is none.</summary>
internal sealed partial record StreamChoice(StreamInfo? Stream, string Problem = "")
{
    /// <summary>Chooses among the streams that matched <see cref="Query"/>. The last is the one that was in use before.</summary>
    public delegate StreamChoice Rule(IReadOnlyList<StreamInfo> matches, string? wanted, StreamInfo? last);

    /// <summary>The query for a name, source id, type, <c>property=value</c> or XPath predicate. Without any, all match.</summary>
    public static string Query(string? wanted)
    {
        if (string.IsNullOrWhiteSpace(wanted))
        {
            return "";
        }

        var literally = string.Join(
            " or ", ((string[])["name", "source_id", "type"]).Select(property => StreamQuery.Equal(property, wanted)));
        return Property().Match(wanted) is { Success: true } match
            ? $"{literally} or {StreamQuery.Equal(match.Groups[1].Value, match.Groups[2].Value)}"
            : IsPredicate(wanted) ? $"{literally} or ({wanted})"
            : literally;
    }

    public static StreamChoice OfEeg(IReadOnlyList<StreamInfo> matches, string? wanted, StreamInfo? last)
    {
        var named = !string.IsNullOrWhiteSpace(wanted);
        var candidates = Narrow(
            [.. matches.Where(named ? LslStreams.IsSignal : LslStreams.IsEeg)],
            stream => stream.Name == wanted,
            LslStreams.IsEeg,
            stream => stream.Rate > 0,
            stream => stream.Name == last?.Name && stream.Hostname == last.Hostname,
            stream => stream.SourceId == last?.SourceId);
        return candidates switch
        {
            [var only] => new(only),
            [] when named =>
                new(null, $"No EEG stream matches '{wanted}'. Compare the name with `online-bci streams`. {LslStreams.NetworkHint}"),
            [] => new(null, $"No EEG stream is visible. {LslStreams.NetworkHint} If its type is not EEG, name it with --stream."),
            _ => new(null, $"{candidates.Length} EEG streams fit: {List(candidates)}. Choose one by name or source id with --stream."),
        };
    }

    /// <summary>Some amplifiers give their EEG and their markers one source id.</summary>
    public static StreamChoice OfMarkers(IReadOnlyList<StreamInfo> matches, string? wanted, StreamInfo? last) =>
        Narrow([.. matches.Where(one => !LslStreams.IsEeg(one))], one => one.Name == wanted, one => one.Name == last?.Name) switch
        {
            [var only] => new(only),
            [] => new(
                null, $"No marker stream matches '{wanted}'. Start the stimulus program, and compare the name with `online-bci streams`."),
            var several => new(
                null, $"{several.Length} marker streams fit: {List(several)}. Choose one by name or source id with --markers."),
        };

    /// <summary>Applies each preference in turn, unless it would leave nothing. Of twins, the newest stands for all.</summary>
    private static StreamInfo[] Narrow(StreamInfo[] streams, params Func<StreamInfo, bool>[] preferences)
    {
        StreamInfo NewestTwin(StreamInfo stream) =>
            streams.Where(other => OutletWatch.AreTwins(stream, other)).MaxBy(twin => twin.CreatedAt)!;

        return preferences.Aggregate(
            Array.FindAll(streams, stream => NewestTwin(stream).Uid == stream.Uid),
            (left, prefers) => left.Any(prefers) ? [.. left.Where(prefers)] : left);
    }

    private static string List(IEnumerable<StreamInfo> streams) =>
        string.Join(", ", streams
            .Select(stream => $"'{stream.Name}' (source id '{stream.SourceId}' on {stream.Hostname})")
            .Order(StringComparer.Ordinal));

    // Many a name is valid XPath by accident: "8" is always true. A predicate must compare or call something.
    private static bool IsPredicate(string text) =>
        text.AsSpan().ContainsAny("=<>(") && text.Any(char.IsLetter) && StreamQuery.IsValid(text);

    [GeneratedRegex("""^(name|type|source_id|hostname|uid)=([^'"]+)$""")]
    private static partial Regex Property();
}
