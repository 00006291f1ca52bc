using System.Net;
using System.Text;
using System.Text.RegularExpressions;

namespace OnlineBci.Recordings.Xdf;

/// <summary>
/// Reads the XML of stream headers, which programs often paste together by hand: in Latin-1, with a bare <c>&amp;</c> or
/// <c>&lt;</c>, or with unclosed elements. A conforming parser would refuse the recording. No DTD is ever interpreted.
/// </summary>
internal static partial class LenientXml
{
    private const int MaxDepth = 16;
    private const int MaxNameLength = 64;
    private const int MaxTextLength = 1024;

    /// <summary>Text in UTF-8 as the specification asks, or else in UTF-16 or Latin-1.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes) =>
        bytes is [0xFF, 0xFE, ..] ? Encoding.Unicode.GetString(bytes[2..]) : LenientText.Decode(bytes);

    /// <summary>Each element as it closes: its lower-case path, such as <c>/info/name</c>, and its text if it has no children.</summary>
    public static IEnumerable<(string Path, string Text)> Elements(string xml)
    {
        var open = new List<string>();
        var endTags = EndTag().Matches(xml).Select(match => match.Groups[1].Value.Trim()).ToHashSet();
        var textStart = -1;
        for (var at = xml.IndexOf('<'); at >= 0; at = xml.IndexOf('<', at + 1))
        {
            if (EndOfCommentOrCdata(xml, at) is { } skipped)
            {
                at = skipped;
                continue;
            }

            var end = at + 1 + xml.AsSpan(at + 1).IndexOfAny('<', '>');
            if (xml[end] != '>' || Name(xml.AsSpan(at + 1, end - at - 1), endTags) is not { } name)
            {
                continue;
            }

            var closes = xml[at + 1] == '/';
            if (!closes && open.Count < MaxDepth)
            {
                open.Add($"{open.LastOrDefault()}{name}");
                textStart = end + 1;
            }

            var i = open.FindLastIndex(path => path.EndsWith(name, StringComparison.Ordinal));
            if (i >= 0 && (closes || xml[end - 1] == '/'))
            {
                yield return (open[i], closes && textStart >= 0 ? Text(xml[textStart..Math.Min(at, textStart + MaxTextLength)]) : "");
                open.RemoveRange(i, open.Count - i);
                textStart = -1;
            }
        }
    }

    // Comments and CDATA sections may hold what looks like tags.
    private static int? EndOfCommentOrCdata(string xml, int at)
    {
        var closer = xml.AsSpan(at).StartsWith("<!--") ? "-->" : xml.AsSpan(at).StartsWith("<![CDATA[") ? "]]>" : null;
        return closer is null ? null : xml.IndexOf(closer, at, StringComparison.Ordinal) is >= 0 and var end ? end : xml.Length - 1;
    }

    private static string? Name(ReadOnlySpan<char> tag, HashSet<string> endTags)
    {
        // liblsl allows any name, such as "10-20" or "label colour". Its end tag tells it from attributes and from a bare '<' in text.
        var isEmpty = tag.EndsWith('/') && !tag.Contains('=');
        tag = tag.Trim('/').TrimEnd();
        if (!isEmpty && !endTags.GetAlternateLookup<ReadOnlySpan<char>>().Contains(tag))
        {
            tag = tag.IndexOfAny(" \t\r\n") is >= 0 and var space ? tag[..space] : tag;
            tag = tag.Length is > 0 and <= MaxNameLength && char.IsLetter(tag[0]) ? tag : [];
        }

        return tag.IsEmpty ? null : $"/{tag[..Math.Min(tag.Length, MaxNameLength)].ToString().Replace('/', '_')}".ToLowerInvariant();
    }

    [GeneratedRegex("</([^<>]+)>")]
    private static partial Regex EndTag();

    private static string Text(string raw) => raw.Trim() is var text && text.StartsWith("<![CDATA[", StringComparison.Ordinal)
        ? text["<![CDATA[".Length..].Replace("]]>", "").Trim()
        : WebUtility.HtmlDecode(text);
}
