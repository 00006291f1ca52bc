using System.Runtime.InteropServices;
using System.Text;
using OnlineBci.Lsl.Managed;

namespace OnlineBci.Lsl.Tests;

/// <summary>The managed code against bytes recorded from liblsl.</summary>
public sealed class TranscriptTests
{
    private static readonly double[] NumericStamps = [2000, 2000.01, 2000.5];

    [Fact]
    public void The_float_feed_gives_its_values_and_deduced_stamps()
    {
        var expected = Enumerable.Range(0, 8 * 74).Select(i => (100 * (i / 74)) + (0.25f * (i % 74)) - 8).ToArray();
        CheckFeed("float32", expected, [.. Enumerable.Range(0, 8).Select(s => 1000 + (0.002 * s))], rate: 500);
    }

    [Theory]
    [InlineData("int32")]
    [InlineData("int32-bigendian")]
    [InlineData("int32-v100")]
    public void Every_encoding_of_the_int32_feed_gives_the_same_values(string name) =>
        CheckFeed(name, [0, 1, -1, int.MaxValue, int.MinValue, 16909060, 10, 20, 30], NumericStamps);

    [Fact]
    public void The_other_numeric_feeds_give_their_values()
    {
        CheckFeed(
            "double64", [0, 1.5, -2.25, Math.PI, 1e300, 5e-324, double.PositiveInfinity, double.NegativeInfinity, double.NaN],
            NumericStamps);
        CheckFeed<short>("int16", [0, 1, -1, 32767, -32768, 258, 10, 20, 30], NumericStamps);
        CheckFeed("int64", [0, 1, -1, long.MaxValue, long.MinValue, 72623859790382856, 10, 20, 30], NumericStamps);
        CheckFeed<sbyte>(
            "int8", [.. new[] { 0, 1, 126 }.SelectMany(s => Enumerable.Range(0, 130).Select(c => (sbyte)(((c + s) % 256) - 128)))],
            NumericStamps);
    }

    [Theory]
    [InlineData("string")]
    [InlineData("string-downgrade")]
    public void String_feeds_give_their_texts(string name)
    {
        var (_, texts, stamps) = Decode(name, new StreamInfo("TestMarkers", "Markers", 2, 0, ChannelFormat.String));
        string[] expected =
        [
            "start", "", "Grüße µV", "脳波 🧠", new('a', 255), new('b', 256),
            string.Concat(Enumerable.Repeat("0123456789", 30)), "A\0B\r\n\uFFFD",
        ];
        Assert.Equal(expected, texts);
        Assert.Equal([3000, 3000.25, 3000.25, 3001], stamps);
    }

    [Fact]
    public void A_refusal_is_reported_without_a_line_end() =>
        Assert.Contains("404", Assert.Throws<LslException>(() => Decode("wrong-uid", Loopback.Describe())).Message);

    [Fact]
    public void Our_opening_is_byte_for_byte_that_of_liblsl()
    {
        var request = Assert.IsType<DataRequest.Feed>(DataRequest.Parse(Read("feed-int8-request")));
        var encoder = new FeedEncoder(Loopback.Describe(ChannelFormat.Int8, 130) with { Uid = request.Uid }, legacy: false);
        encoder.WriteHandshake(headers: true);
        Assert.Equal(Read("feed-int8-response")[..encoder.Written.Length], encoder.Written.ToArray());
    }

    [Theory]
    [InlineData("all", "session_id='default'")]
    [InlineData("byprop", "type='EEG'")]
    [InlineData("bypred", "count(")]
    [InlineData("name-host", "hostname=")]
    [InlineData("recovery", "source_id='amp-0001'")]
    public void Queries_match_the_recorded_stream(string name, string term)
    {
        var bytes = Read($"discovery-query-{name}");
        var query = DiscoveryQuery.Parse(bytes)!;
        Assert.Contains(term, query.Predicate);
        Assert.Equal(bytes, query.ToBytes());
        Assert.True(new QueryMatcher(query.Predicate).Matches(QueryMatcher.Index(StreamXml.Parse(Read("fullinfo-response")).ToXml())));
    }

    [Fact]
    public void Short_descriptions_are_read_and_written_as_liblsl_does()
    {
        var info = DiscoveryQuery.Parse(Read("discovery-query-all"))!.ReadReply(Read("discovery-reply-all"))!;
        Assert.Equal(("TestEEG", 74, 500.0, new StreamPorts("", 16572, 16573)), (info.Name, info.ChannelCount, info.Rate, info.Origin.V4));
        Assert.IsType<DataRequest.ShortInfo>(DataRequest.Parse(Read("tcp-shortinfo-request")));
        var recorded = Read("tcp-shortinfo-response");
        Assert.Equal(Encoding.UTF8.GetString(recorded), StreamXml.Write(StreamXml.Parse(recorded), full: false));
    }

    [Fact]
    public void The_full_description_keeps_its_channels_and_all_else()
    {
        Assert.IsType<DataRequest.FullInfo>(DataRequest.Parse(Read("fullinfo-request")));
        var info = StreamXml.Parse(Read("fullinfo-response"));
        Assert.Equal((74, new ChannelInfo("Cz", "microvolts", "EEG")), (info.Channels.Count, info.Channels[47]));
        Assert.Contains("<manufacturer>Müller &amp; Söhne &lt;Test&gt;</manufacturer>", info.ToXml());
    }

    [Fact]
    public void A_time_reply_gives_the_offset_of_a_clock_ten_seconds_ahead()
    {
        var probe = TimeProbe.Parse(Read("time-probe"))!.Value;
        var reply = TimeProbe.ReadReply(Read("time-reply"), probe.Sent + 20)!.Value;
        Assert.Equal(probe.Wave, reply.Wave);
        Assert.Equal(10, reply.Offset, 0.01);
    }

    private static byte[] Read(string name) => File.ReadAllBytes(Shared.Require($"lsl/transcripts/{name}.bin"));

    private static void CheckFeed<T>(string name, T[] expected, double[] times, double rate = 100)
        where T : unmanaged
    {
        var (numbers, _, stamps) =
            Decode(name, new StreamInfo(name, "Test", expected.Length / times.Length, rate, SampleValues.FormatOf<T>()));
        Assert.Equal(expected, MemoryMarshal.Cast<byte, T>(numbers).ToArray());
        Assert.Equal(times, stamps, (a, b) => Math.Abs(a - b) < 1e-9);
    }

    private static (byte[] Numbers, string[] Texts, double[] Stamps) Decode(string name, StreamInfo info)
    {
        var request = Assert.IsType<DataRequest.Feed>(DataRequest.Parse(Read($"feed-{name}-request")));
        var origin = new StreamOrigin { Version = request.Version / 100.0 };
        return FeedCodecTests.Decode(info with { Uid = request.Uid, Origin = origin }, Read($"feed-{name}-response"));
    }
}
