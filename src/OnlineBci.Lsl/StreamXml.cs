using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;

namespace OnlineBci.Lsl;

/// <summary>Reads and writes the XML that describes a stream.</summary>
internal static partial class StreamXml
{
    private static readonly string[] FormatNames = ["undefined", "float32", "double64", "string", "int32", "int16", "int8", "int64"];

    /// <summary>Bytes that are not UTF-8, as from a Latin-1 "µV", become U+FFFD rather than costing the stream.</summary>
    public static StreamInfo Parse(ReadOnlySpan<byte> xml) =>
        xml.Length <= LslLimits.XmlBytes
            ? Parse(Encoding.UTF8.GetString(xml))
            : throw new LslException($"A stream description has {xml.Length} bytes; the limit is {LslLimits.XmlBytes}.");

    public static StreamInfo Parse(string xml)
    {
        var root = Load(xml);
        var desc = root.Element("desc");
        var format = (ChannelFormat)Array.IndexOf(FormatNames, Text(root, "channel_format").Trim());
        var count = Number<int>(root, "channel_count");
        return LslLimits.Check(new StreamInfo(Text(root, "name"), Text(root, "type"), count, Number<double>(root, "nominal_srate"), format)
        {
            SourceId = Text(root, "source_id"),
            Uid = Text(root, "uid"),
            Hostname = Text(root, "hostname"),
            Channels = [.. desc?.Element("channels")?.Elements("channel").Select(ReadChannel) ?? []],
            Description = desc?.ToString(SaveOptions.DisableFormatting),
            Origin = new StreamOrigin
            {
                Version = Number<double>(root, "version"),
                CreatedAt = Number<double>(root, "created_at"),
                SessionId = Text(root, "session_id"),
                V4 = ReadPorts(root, "v4"),
                V6 = ReadPorts(root, "v6"),
            },
        });
    }

    /// <summary>The fullinfo, or the shortinfo with its empty <c>desc</c>.</summary>
    public static string Write(StreamInfo info, bool full)
    {
        var origin = info.Origin;
        var root = new XElement(
            "info",
            Element("name", info.Name),
            Element("type", info.Type),
            new XElement("channel_count", info.ChannelCount),
            Element("channel_format", FormatNames[Enum.IsDefined(info.Format) ? (int)info.Format : 0]),
            Element("source_id", info.SourceId),
            Element("nominal_srate", Decimal(info.Rate)),
            Element("version", Decimal(origin.Version)),
            Element("created_at", Decimal(origin.CreatedAt)),
            Element("uid", info.Uid),
            Element("session_id", origin.SessionId),
            Element("hostname", info.Hostname),
            WritePorts(origin.V4, "v4"),
            WritePorts(origin.V6, "v6"),
            full ? Describe(info) : new XElement("desc"));
        var text = new StringBuilder("<?xml version=\"1.0\"?>\n");
        var settings = new XmlWriterSettings { OmitXmlDeclaration = true, Indent = true, IndentChars = "\t", NewLineChars = "\n" };
        using (var writer = XmlWriter.Create(text, settings))
        {
            root.WriteTo(writer);
        }

        return text.Append('\n').ToString();
    }

    private static XElement Load(string xml)
    {
        // liblsl lets control characters through, raw or as references, which XML 1.0 forbids.
        xml = Clean(ControlReference().Replace(xml.TrimStart('\uFEFF'), "\uFFFD"));
        try
        {
            var root = ReadWellFormed(xml) ?? Read(ElementNames.Escape(xml));
            return root.Name == "info" ? root : throw new XmlException($"Its root is <{root.Name}>, not <info>.");
        }
        catch (XmlException e)
        {
            throw new LslException($"A stream description cannot be read. {e.Message}", e);
        }
    }

    private static XElement? ReadWellFormed(string xml)
    {
        try
        {
            return Read(xml);
        }
        catch (XmlException)
        {
            return null;
        }
    }

    private static XElement Read(string xml)
    {
        // A first pass bounds the depth, since walking a tree recurses.
        using (var scan = Open(xml))
        {
            while (scan.Read())
            {
                if (scan.Depth > LslLimits.XmlDepth)
                {
                    throw new XmlException($"It nests deeper than {LslLimits.XmlDepth} levels.");
                }
            }
        }

        using var reader = Open(xml);
        return XElement.Load(reader);
    }

    private static XmlReader Open(string xml) => XmlReader.Create(
        new StringReader(xml),
        new() { DtdProcessing = DtdProcessing.Prohibit, IgnoreWhitespace = true, MaxCharactersInDocument = LslLimits.XmlBytes });

    private static string Text(XElement parent, string name) => parent.Element(name)?.Value ?? "";

    private static T Number<T>(XElement parent, string name)
        where T : System.Numerics.INumberBase<T> =>
        parent.Element(name) is not { } element ? T.Zero
        : T.TryParse(element.Value, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value
        : throw new LslException($"A stream description has a <{name}> that is not a valid number.");

    private static ChannelInfo ReadChannel(XElement channel) =>
        new(Text(channel, "label"), Text(channel, "unit") is { Length: > 0 } unit ? unit : Text(channel, "units"), Text(channel, "type"));

    private static StreamPorts ReadPorts(XElement root, string family) =>
        new(Text(root, family + "address"), Number<ushort>(root, family + "data_port"), Number<ushort>(root, family + "service_port"));

    private static XElement[] WritePorts(StreamPorts ports, string family) =>
        [Element(family + "address", ports.Address), new(family + "data_port", ports.Data), new(family + "service_port", ports.Service)];

    private static XElement Describe(StreamInfo info) =>
        info.Description is { } received ? XElement.Parse(received)
        : new XElement("desc", info.Channels.Count == 0 ? null : new XElement("channels", info.Channels.Select(WriteChannel)));

    private static XElement WriteChannel(ChannelInfo channel) => new(
        "channel",
        Element("label", channel.Label),
        channel.Unit.Length == 0 ? null : Element("unit", channel.Unit),
        channel.Type.Length == 0 ? null : Element("type", channel.Type));

    private static XElement Element(string name, string value) => new(name, Clean(value));

    /// <summary>Sixteen significant digits with the zeros kept, since old inlets compare liblsl's spelling of the rate as text.</summary>
    private static string Decimal(double value)
    {
        const int Digits = 16;
        var whole = value < 1 ? 1 : (int)Math.Min(Math.Log10(value) + 1, Digits);
        var text = value.ToString($"F{Digits - whole}", CultureInfo.InvariantCulture);
        return double.Parse(text, CultureInfo.InvariantCulture) == value ? text : value.ToString(CultureInfo.InvariantCulture);
    }

    private static string Clean(string text) => NotXml().Replace(text, "\uFFFD");

    [GeneratedRegex(@"[\x00-\x08\x0B\x0C\x0E-\x1F\uFFFE\uFFFF]|[\uD800-\uDBFF](?![\uDC00-\uDFFF])|(?<![\uD800-\uDBFF])[\uDC00-\uDFFF]")]
    private static partial Regex NotXml();

    [GeneratedRegex("&#0?(?:[0-8]|1[124-9]|2[0-9]|3[01]);")]
    private static partial Regex ControlReference();
}
