using System.Runtime.InteropServices;
using System.Xml;
using System.Xml.Linq;
using OnlineBci.Lsl.Native;
using static OnlineBci.Lsl.Tests.Loopback;

namespace OnlineBci.Lsl.Tests;

/// <summary>Names that liblsl writes and XML forbids.</summary>
public sealed class ElementNameTests
{
    private static readonly string[] Names =
        ["serial number", "10-20", "gtec:serial", "µV/bit", "R&D", "Z < 5k", "Z > 5k", "/path/", "?", "it's \"x\"", "a:b:c", "!"];

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    private delegate nint Append(
        nint parent, [MarshalAs(UnmanagedType.LPUTF8Str)] string name, [MarshalAs(UnmanagedType.LPUTF8Str)] string value);

    [Theory]
    [InlineData(BackendKind.Managed)]
    [InlineData(BackendKind.Liblsl)]
    public void What_liblsl_sends_arrives_whole_and_as_XML(BackendKind kind)
    {
        using ILslBackend sender = Open(BackendKind.Liblsl), reader = Open(kind);
        var library = NativeLibrary.Load(sender.Name.Split(" at ", 2)[1]);
        var append = Marshal.GetDelegateForFunctionPointer<Append>(NativeLibrary.GetExport(library, "lsl_append_child_value"));
        var name = Describe().Name;
        using var info = Liblsl.lsl_create_streaminfo(name, "Test", 1, 100, (int)ChannelFormat.Float32, "source");
        Array.ForEach(Names, odd => append(Liblsl.lsl_get_desc(info), odd, name));
        using var outlet = Liblsl.lsl_create_outlet(info, 0, 1);

        var query = $"{StreamQuery.Equal("desc/serial number", name)} and {StreamQuery.Equal("desc/gtec:serial", name)}";
        using var inlet = reader.Connect(Assert.Single(reader.Find(query)), Patience);

        var received = XElement.Parse(inlet.Info.ToXml()).Element("desc")!.Elements();
        Assert.Equal(
            Names.Select(odd => (odd, name)), received.Select(element => (XmlConvert.DecodeName(element.Name.LocalName), element.Value)));
    }

    [Fact]
    public void Channels_after_such_names_are_read_and_attributes_are_kept()
    {
        var info =
            With("<10-20><serial number /></10-20><!-- <a b> --><channels g:n=\"1\"><channel><label>C3</label><x/></channel></channels>");
        Assert.Equal([new("C3")], info.Channels);
        Assert.Contains("<channels g_x003A_n=\"1\">", info.ToXml());
        Assert.Equal(info.Description, StreamXml.Parse(info.ToXml()).Description);
    }

    [Theory]
    [InlineData("serial number")]
    [InlineData("10-20")]
    [InlineData("gtec:serial")]
    public void A_managed_outlet_answers_queries_by_the_senders_names(string name)
    {
        var document = Managed.QueryMatcher.Index(With($"<{name}>7</{name}>").ToXml());
        bool Matches(string path) => new Managed.QueryMatcher(StreamQuery.Bracket(StreamQuery.Equal(path, "7"))).Matches(document);
        Assert.True(Matches($"desc/{name}"));
        Assert.False(Matches("desc/serial"));
    }

    private static StreamInfo With(string desc) => StreamXml.Parse(Describe().ToXml().Replace("<desc />", $"<desc>{desc}</desc>"));
}
