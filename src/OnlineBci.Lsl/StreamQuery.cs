using System.Xml;
using System.Xml.XPath;

namespace OnlineBci.Lsl;

/// <summary>Builds predicates for <see cref="ILslBackend.Resolve"/>. Join them with " and " or " or ".</summary>
public static class StreamQuery
{
    /// <summary>Matches streams whose <paramref name="property"/>, such as "name" or "desc/manufacturer", is exactly the value.</summary>
    public static string Equal(string property, string value)
    {
        ArgumentException.ThrowIfNullOrEmpty(property);
        ArgumentNullException.ThrowIfNull(value);
        property = PathTo(property);

        // A query is one line, and XPath has no escapes. Line breaks can only be compared as white space.
        return value.AsSpan().ContainsAny('\r', '\n')
            ? $"normalize-space({property})=normalize-space({Literal(value.Replace('\r', ' ').Replace('\n', ' '))})"
            : $"{property}={Literal(value)}";
    }

    /// <summary>Whether <see cref="ILslBackend.Resolve"/> takes the predicate: it is empty, or XPath 1.0 that fits a query.</summary>
    public static bool IsValid(string predicate) => string.IsNullOrWhiteSpace(predicate) || FaultOf(predicate) is null;

    /// <summary>The query that goes on the wire: the predicate, checked and confined to the session.</summary>
    internal static string InSession(string sessionId, string predicate) =>
        Bracket(predicate) is { Length: > 0 } inner ? $"{Equal("session_id", sessionId)} and {inner}" : Equal("session_id", sessionId);

    /// <summary>The checked predicate in brackets, so that an "or" in it cannot escape the session filter; empty stays empty.</summary>
    internal static string Bracket(string predicate) =>
        string.IsNullOrWhiteSpace(predicate) ? ""
        : FaultOf(predicate) is { } fault ? throw fault
        : $"({predicate.Replace('\r', ' ').Replace('\n', ' ')})";

    /// <summary>Resolves a stream anew, for a description that came from elsewhere than this back end's resolver.</summary>
    internal static StreamInfo Locate(this ILslBackend backend, StreamInfo stream, Deadline deadline) =>
        backend.Resolve(Equal("uid", stream.Uid), 1, deadline.Left) is [var found, ..]
            ? found
            : throw new StreamLostException($"The stream '{stream.Name}' does not answer. Check that its source is running.");

    private static LslException? FaultOf(string predicate)
    {
        if (predicate.Length > LslLimits.QueryChars / 2)
        {
            return new($"The stream query has {predicate.Length} characters; the limit is {LslLimits.QueryChars / 2}.");
        }

        try
        {
            // Unknown functions and variables only show when it is run.
            new XmlDocument().CreateNavigator()!.Evaluate(predicate, ElementNames.AnyPrefix());
            return null;
        }
        catch (XPathException e)
        {
            return new($"The stream query \"{predicate}\" is not XPath 1.0, such as type='EEG': {e.Message}", e);
        }
    }

    /// <summary>XPath cannot spell a name such as "serial number" or "10-20", but it can compare with one.</summary>
    private static string PathTo(string property) =>
        property.Split('/') is var steps && (steps.All(ElementNames.IsXml) || property.Contains('[') || FaultOf(property) is null)
            ? property
            : string.Join('/', steps.Select(step => step.Length == 0 || ElementNames.IsXml(step) ? step : $"*[name()={Literal(step)}]"));

    private static string Literal(string value) =>
        !value.Contains('\'') ? $"'{value}'"
        : !value.Contains('"') ? $"\"{value}\""
        : $"concat('{value.Replace("'", "',\"'\",'", StringComparison.Ordinal)}')";
}
