using System.Text;
using System.Text.RegularExpressions;
using System.Xml;

namespace OnlineBci.Lsl;

/// <summary>
/// liblsl writes any text as an element's name: <c>serial number</c>, <c>10-20</c>, <c>gtec:serial</c>. XML parsers refuse those,
/// pyxdf's included, so we keep them in the reversible form of <see cref="XmlConvert"/>: <c>serial_x0020_number</c>.
/// </summary>
internal static partial class ElementNames
{
    private static readonly (string Start, string End)[] NotTags = [("<?xml", "?>"), ("<!--", "-->"), ("<![CDATA[", "]]>")];

    /// <summary>For queries. To liblsl a prefix is part of a name and needs no declaration, so each stands for itself.</summary>
    public static XmlNamespaceManager AnyPrefix() => new Prefixes();

    public static bool IsXml(string name) =>
        name is [var first, ..] && XmlConvert.IsStartNCNameChar(first) && name.All(XmlConvert.IsNCNameChar);

    /// <summary>The document with every name in a form that XML allows.</summary>
    /// <exception cref="XmlException">It is past a limit.</exception>
    public static string Escape(string xml)
    {
        var result = new StringBuilder();
        var open = new Stack<string>();
        var done = 0;
        for (var at = xml.IndexOf('<'); at >= 0; at = xml.IndexOf('<', done))
        {
            var (_, closer) = Array.Find(NotTags, kind => xml.AsSpan(at).StartsWith(kind.Start));
            var end = closer is null ? EndOfTag(xml, at) : xml.IndexOf(closer, at, StringComparison.Ordinal);
            if (end < 0)
            {
                break;
            }

            result.Append(xml, done, at - done).Append(closer is null ? $"<{Tag(xml[(at + 1)..end], open)}>" : xml[at..(end + 1)]);
            done = end + 1;
            if (open.Count > LslLimits.XmlDepth + 1 || result.Length > LslLimits.XmlBytes)
            {
                throw new XmlException($"It is past the limit of {LslLimits.XmlDepth} levels or {LslLimits.XmlBytes} bytes.");
            }
        }

        return result.Append(xml, done, xml.Length - done).ToString();
    }

    /// <summary>liblsl escapes angle brackets in text but not in names, so a tag runs to the last one before the next tag.</summary>
    private static int EndOfTag(string xml, int start)
    {
        var first = xml.IndexOf('>', start);
        return first < 0 ? first : xml.LastIndexOf('>', xml.IndexOf('<', first) is >= 0 and var next ? next : xml.Length - 1);
    }

    private static string Tag(string tag, Stack<string> open)
    {
        if (tag is ['/', .. var closed] && open.TryPeek(out var start) && (closed == start || closed.TrimEnd() == NameIn(start)))
        {
            return $"/{Encode(NameIn(open.Pop()))}";
        }

        var isEmpty = tag is [.. var rest, '/'] && (rest.EndsWith(' ') || IsXml(NameIn(rest)));
        var content = isEmpty ? tag[..^1].TrimEnd(' ') : tag;
        if (!isEmpty)
        {
            open.Push(content);
        }

        var name = NameIn(content);
        var attributes = Attribute().Replace(content[name.Length..], found => $" {Encode(found.Groups[1].Value)}={found.Groups[2].Value}");
        return $"{Encode(name)}{attributes}{(isEmpty ? "/" : "")}";
    }

    /// <summary>All of a start tag is its name, unless it has proper attributes.</summary>
    private static string NameIn(string tag) => WithAttributes().Match(tag) is { Success: true } match ? match.Groups[1].Value : tag;

    private static string Encode(string name) => IsXml(name) ? name : name.Length == 0 ? "_" : XmlConvert.EncodeLocalName(name);

    [GeneratedRegex("""\G\s+([^\s=]+)\s*=\s*("[^"]*"|'[^']*')""")]
    private static partial Regex Attribute();

    [GeneratedRegex("""^(\S+)(?>\s+[^\s=]+\s*=\s*(?:"[^"]*"|'[^']*'))+\s*$""")]
    private static partial Regex WithAttributes();

    private sealed class Prefixes() : XmlNamespaceManager(new NameTable())
    {
        public override string LookupNamespace(string prefix) => prefix;
    }
}
