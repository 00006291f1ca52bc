using System.Text.Json;
using OnlineBci.Core.Signals;

namespace OnlineBci.Recordings.Tests.Xdf;

public sealed class XdfReaderTests : IDisposable
{
    private readonly XdfFixture _file = new();

    public void Dispose() => _file.Dispose();

    [Theory]
    [InlineData("xdf/clock_resets.xdf")]
    [InlineData("xdf/empty_streams.xdf")]
    [InlineData("xdf/gusbamp_missing_footer.xdf")]
    [InlineData("xdf/minimal.xdf")]
    [InlineData("xdf/twochannel_string_marker.xdf")]
    public void A_real_file_gives_what_pyxdf_reads(string name)
    {
        using var all = JsonDocument.Parse(File.ReadAllText(Shared.Require("data/formats/expected.json")));
        var expected = all.RootElement.GetProperty(name);
        double Expected(string field) => expected.GetProperty("first_channel").GetProperty(field).GetDouble();

        var recording = Recording.Open(Shared.Require($"data/formats/{name}"));
        var signal = recording.Eeg(expected.GetProperty("first_channel").GetProperty("stream").GetString());
        double[] first = [.. XdfFixture.Read(signal).Values.Chunk(signal.Layout.Channels.Count).Select(sample => sample[0])];
        var mean = first.Average();

        Assert.Equal((Expected("rate"), Expected("samples")), (signal.Layout.Rate, first.Length));
        Assert.Equal(Expected("mean"), mean, 1e-5 * Math.Abs(mean));
        Assert.Equal(Expected("std"), Math.Sqrt(first.Average(value => Math.Pow(value - mean, 2))), 1e-5 * Expected("std"));
        Assert.Equal(expected.GetProperty("text_markers").GetInt32(), recording.Cues.Count);
    }

    [Theory]
    [InlineData("int8")]
    [InlineData("int16")]
    [InlineData("int32")]
    [InlineData("int64")]
    [InlineData("float32")]
    [InlineData("double64")]
    public void Every_kind_of_number_is_read_and_omitted_stamps_follow_from_the_rate(string format)
    {
        double[] values = [.. Enumerable.Range(-9, 19).Select(i => 14.0 * i)];
        _file.Stream(1, "Amp", "EEG", format, "100", 19).Numbers(1, (7, values), (null, new double[19])).Numbers(1, (null, values));

        var recording = _file.Footers().Open();
        var read = XdfFixture.Read(recording.Eeg());

        Assert.Equal([.. values, .. new double[19], .. values], read.Values);
        Assert.Equal([7, 7.01, 7.02], read.Times.Select(time => Math.Round(time, 9)));
        Assert.Empty(recording.Warnings);
    }

    [Fact]
    public void A_header_pasted_together_by_hand_is_read()
    {
        const string Channels = """
            <!-- <channels><channel/></channels> --><channels>
            <channel><label>C3 &amp; <![CDATA[]]></label><label><![CDATA[<C3>]]></label><unit>µV</unit><type>EEG</type></channel>
            <channel /><channel id="3"><Label>a < b &#33;</Label><units>mV</units><br></channel></channels>
            """;

        var signal = _file.Stream(9, "R&D &amp; co", "EEG", "float32", " 249,9 ", 4, Channels).Open().Eeg();

        Assert.Equal(("R&D & co", 249.9, 9u), (signal.Name, signal.Layout.Rate, signal.StreamId));
        Assert.Equal([new("<C3>", "µV", "EEG"), new(""), new("a < b !", "mV"), new SignalChannel("")], signal.Layout.Channels);
    }

    [Fact]
    public void Entities_of_a_DTD_are_never_expanded()
    {
        var xml = """<!DOCTYPE info [<!ENTITY e "expanded">]><info><name>&e;</name><type>EEG</type><channel_count>1</channel_count>"""u8;
        _file.Chunk(2, [1, 0, 0, 0, .. xml, .. "<channel_format>int8</channel_format><nominal_srate>1</nominal_srate></info>"u8]);

        Assert.Equal("&e;", _file.Open().Eeg().Name);
    }

    [Fact]
    public void Two_streams_of_one_name_can_both_be_chosen_though_one_is_empty()
    {
        var recording = _file.Eeg().Stream(2, "Amp", "EEG", "int16", "100").Numbers(2, (1, [5])).Open();

        Assert.Empty(recording.Eeg("Amp").Read());
        Assert.Equal([5], XdfFixture.Read(recording.Eeg("Amp#2")).Values);
    }

    [Theory]
    [InlineData("Markers", "0")]
    [InlineData("Markers", "10000")]
    [InlineData("Stimulations", "0")]
    [InlineData("", "10000")]
    public void Sparse_numbers_are_cues_at_their_own_stamps(string type, string rate)
    {
        var recording = _file.Stream(1, "Graz", type, "int32", rate).Numbers(1, (1, [769]), (1.013, [769]), (9.5, [770])).Open();

        Assert.Equal([new(1, "769"), new(1.013, "769"), new Cue(9.5, "770")], recording.Cues);
    }

    [Fact]
    public void Annotations_with_a_channel_for_each_label_keep_their_durations()
    {
        const string Labels = "<channels><channel><label>T0</label></channel><channel><label>T1</label></channel></channels>";

        var recording = _file.Stream(1, "Player", "annotations", "double64", "0", 2, Labels).Numbers(1, (3, [0, 4.1])).Open();

        Assert.Equal([new Cue(3, "T1", 4.1)], recording.Cues);
    }

    [Fact]
    public void A_dense_irregular_stream_gives_no_cues() =>
        Assert.Empty(_file.Stream(1, "Eyes", "Gaze", "float32", "0").Count(0, 2000, i => i / 120.0).Open().Cues);

    [Fact]
    public void The_services_own_texts_are_no_cues_and_its_model_is_not_loaded()
    {
        _file.Stream(1, "E", "OnlineBci-Events", "string", "0").Stream(2, "M", "OnlineBci-Model", "string", "0");
        _file.Stream(3, "S", "OnlineBci-Markers", "string", "0").Text(1, 9, "first").Text(2, 1, new('m', 4 << 20));
        var recording = _file.Text(3, 1, "mi").Text(1, 2, "second").Open();

        var before = GC.GetAllocatedBytesForCurrentThread();
        Recording.Open(recording.Path);

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
        Assert.Equal(["first", "second"], recording.ServiceNotes.Select(note => note.Label));
        Assert.Empty(recording.Cues);
    }

    [Fact]
    public void One_huge_chunk_is_read_in_small_blocks()
    {
        var signal = _file.Eeg().Count(0, 100_000, i => i / 100.0).Open().Eeg();

        Assert.Equal(Enumerable.Range(0, 100_000).Select(i => (double)i), XdfFixture.Read(signal).Values);
        Assert.InRange(signal.Read().Max(block => block.Values.Length), 1, 10_000);
    }
}
