using System.Text.RegularExpressions;
using OnlineBci.Lsl;

namespace OnlineBci.Service;

/// <summary>The stream that a user means, or why there is none.</summary>
internal sealed partial record StreamChoice(StreamInfo? Stream, string Problem = "")
{
    public const string NetworkHint =
        "Start the amplifier's LSL program. In a container use host networking; across a VPN or router name its host "
        + "under KnownPeers in lsl_api.cfg; let firewalls pass UDP 16571-16603 and TCP 16572-16603.";

    /// <summary>
    /// The query for a name, a source id, a type, <c>property=value</c> or an XPath predicate. Without any, all streams match.
    /// </summary>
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

    public static bool IsSignal(StreamInfo stream) =>
        stream is { Rate: > 0, Format: not ChannelFormat.String, Type: not DecisionOutlets.StreamType };

    /// <summary>OpenViBE calls its EEG "signal".</summary>
    public static bool IsEeg(StreamInfo stream) => IsSignal(stream) && stream.Type.ToUpperInvariant() is "EEG" or "SIGNAL";

    /// <summary>
    /// Chooses among the streams that matched <see cref="Query"/>. <paramref name="last"/> is the stream that was in use before.
    /// </summary>
    public static StreamChoice OfEeg(IReadOnlyList<StreamInfo> matches, string? wanted, StreamInfo? last)
    {
        var named = !string.IsNullOrWhiteSpace(wanted);
        var candidates = Narrow(
            [.. matches.Where(named ? IsSignal : IsEeg)],
            stream => stream.Name == wanted,
            IsEeg,
            stream => stream.Name == last?.Name && stream.Hostname == last.Hostname,
            stream => stream.SourceId == last?.SourceId);
        return candidates switch
        {
            [var only] => new(only),
            [] when named => new(null, $"No EEG stream matches '{wanted}'. Compare the name with `online-bci streams`. {NetworkHint}"),
            [] => new(null, $"No EEG stream is visible. {NetworkHint} If its type is not EEG, name it with --stream."),
            _ => new(null, $"{candidates.Length} EEG streams fit: {List(candidates)}. Choose one by name or source id with --stream."),
        };
    }

    /// <summary>Likewise for cues. Some amplifiers give their EEG and their markers one source id.</summary>
    public static StreamChoice OfMarkers(IReadOnlyList<StreamInfo> matches, string? wanted, StreamInfo? last) =>
        Narrow([.. matches.Where(stream => !IsEeg(stream))], stream => stream.Name == wanted, stream => stream.Name == last?.Name) switch
        {
            [var only] => new(only),
            [] => new(
                null, $"No marker stream matches '{wanted}'. Start the stimulus program, and compare the name with `online-bci streams`."),
            var several => new(
                null, $"{several.Length} marker streams fit: {List(several)}. Choose one by name or source id with --markers."),
        };

    /// <summary>Applies each preference in turn, unless it would leave nothing.</summary>
    private static StreamInfo[] Narrow(StreamInfo[] streams, params Func<StreamInfo, bool>[] preferences) =>
        preferences.Aggregate(streams, (left, prefers) => left.Any(prefers) ? [.. left.Where(prefers)] : left);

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
