using System.Text;
using OnlineBci.Core;
using OnlineBci.Core.Signals;

namespace OnlineBci.Recordings.Tests.BrainVision;

public sealed class BrainVisionTests : IDisposable
{
    private const string Ascii = "DataFormat=ASCII", Vectorized = "DataOrientation=VECTORIZED";
    private const string Rows = "1.5 2\n3 -4\n5 6\n";
    private static readonly double[] Scaled = [0.75, 2, 1.5, -4, 2.5, 6];
    private readonly TempFolder _folder = new();

    public static MatrixTheoryData<string, bool, bool> Formats =>
        new(["INT_16", "UINT_16", "INT_32", "UINT_32", "IEEE_FLOAT_32", "IEEE_FLOAT_64"], [false, true], [false, true]);

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Formats))]
    public void Every_binary_layout_gives_the_same_values_across_blocks(string format, bool bigEndian, bool vectorized)
    {
        int[] stored = [.. Enumerable.Range(0, 70_000).Select(i => (i % 50_021) - (format[0] == 'U' ? 0 : 25_000))];
        var ordered = vectorized ? stored.Index().OrderBy(pair => pair.Index % 2).Select(pair => pair.Item) : stored;
        var bytes = ordered.Select(value => format switch
        {
            "IEEE_FLOAT_32" => BitConverter.GetBytes((float)value),
            "IEEE_FLOAT_64" => BitConverter.GetBytes((double)value),
            _ => BitConverter.GetBytes(value)[..(format[^1] == '6' ? 2 : 4)],
        });
        var path = Write(
            $"{(vectorized ? Vectorized : "")}\n[Binary Infos]\nBinaryFormat={format}\n"
                + $"UseBigEndianOrder={(bigEndian ? "YES" : "NO")}\nDataOffset=1",
            [9, .. bytes.SelectMany(value => bigEndian ? Enumerable.Reverse(value) : value)]);
        Assert.True(stored.Select((value, i) => i % 2 == 0 ? value * 0.5 : value).SequenceEqual(Values(Recording.Open(path))));
    }

    [Theory]
    [InlineData("", Rows, "utf-8")]
    [InlineData("", Rows, "utf-16")]
    [InlineData("", Rows, "utf-16BE")]
    [InlineData("", "Exported today\n\nC3 C4\n1.5\t2 \r\n\r\n3 -4\r5 6\n7", "latin1")]
    [InlineData("[ASCII Infos]\nDecimalSymbol=,\nSkipLines=1\nSkipColumns=1", "t 1 2\n0 1,5 2\n1 3 -4\n2 5 6,0", "latin1")]
    [InlineData(Vectorized + "\n[ASCII Infos]\nSkipColumns=1", "C3 1.5 3 5\r\nC4 2 -4 6e0\r\n", "utf-8")]
    public void Text_data_saved_in_any_way_give_the_same_values(string settings, string data, string encoding) =>
        Assert.Equal(Scaled, Values(Recording.Open(Write($"{Ascii}\n{settings}", Bytes(data, encoding)))));

    [Theory]
    [InlineData("\r")]
    [InlineData("\r\n")]
    public void A_line_may_end_where_a_buffer_does(string end)
    {
        // Lines of an odd length end at every place in a buffer of an even one.
        var data = string.Concat(Enumerable.Repeat("2 3".PadRight(5 - end.Length) + end, 70_000));
        Assert.Equal(4 * 70_000, Values(Recording.Open(Write(Ascii, Bytes(data)))).Sum());
    }

    [Fact]
    public void Quotes_and_a_stray_byte_change_no_label()
    {
        var channels = "Ch1=\"C\u00c3\u00a9,,0.5\"\nCh2=C4\n; \u00ff";
        Assert.Equal("Cé", Recording.Open(Write(Ascii, Bytes(Rows), channels: channels)).Eeg().Layout.Channels[0].Label);
    }

    [Fact]
    public void Vectorized_lines_may_be_longer_than_any_buffer()
    {
        var line = string.Join(' ', Enumerable.Range(0, 40_000));
        var values = Values(Recording.Open(Write($"{Ascii}\n{Vectorized}", Bytes($"{line}\n{line}"))));
        Assert.True(Enumerable.Range(0, 40_000).SelectMany(i => new[] { i * 0.5, i }).SequenceEqual(values));
    }

    [Theory]
    [InlineData("latin1")]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    public void Labels_units_and_cues_survive_any_encoding_and_decimal_commas(string encoding)
    {
        var markers = "Mk1=Stimulus,S  1,2,1,0\nMk2=Comment,é\\1b,1,2,0";
        var recording = Recording.Open(Write(Ascii, Bytes(Rows), markers, "Ch1=Cé\\1a,,0,5,µV\nCh2=C4,,,mV", encoding));
        Assert.Equal([new("Cé,a", "µV"), new SignalChannel("C4", "mV")], recording.Eeg().Layout.Channels);
        Assert.Equal([new(0, "Comment/é,b", 0.5), new Cue(0.25, "Stimulus/S  1")], recording.Cues);
        Assert.Equal(Scaled, Values(recording));
        Assert.Empty(recording.Warnings);
    }

    [Theory]
    [InlineData(",20200101000009000000", 10)]
    [InlineData(",20190101000000000000", 0.5)]
    [InlineData("", 0.5)]
    public void A_new_segment_is_a_gap_as_long_as_its_date_says(string date, double resumption)
    {
        var markers = $"Mk1=New Segment,,1,1,0,20191231235959000000\nMk2=Stimulus,a,3,1,0\n"
            + $"Mk3=New Segment,,3,1,0{date}\nMk4=Stimulus,b,99,1,0";
        var recording = Recording.Open(Write(Ascii, Bytes(Rows), markers));
        Assert.Equal([(0, false), (resumption, true)], recording.Eeg().Read().Select(block => (block.Times.Span[0], block.AfterGap)));
        Assert.Equal([new Cue(resumption, "Stimulus/a")], recording.Cues);
        Assert.Contains("after the last sample", Assert.Single(recording.Warnings));
    }

    [Theory]
    [InlineData("run", ".eeg")]
    [InlineData("run", ".vmrk")]
    [InlineData("renamed", ".vhdr")]
    [InlineData("renamed", ".eeg")]
    [InlineData("renamed", ".vmrk")]
    public void Any_of_the_three_files_opens_the_recording_also_after_renaming(string stem, string given)
    {
        Write(Ascii, Bytes(Rows), "Mk1=Stimulus,a,1,1,0");
        Array.ForEach([".vhdr", ".vmrk", ".eeg"], end => File.Move(_folder.File($"run{end}"), _folder.File(stem + end)));
        var recording = Recording.Open(_folder.File(stem + given));
        Assert.Equal(Scaled, Values(recording));
        Assert.Single(recording.Cues);
    }

    [Fact]
    public void Missing_markers_are_a_warning_and_missing_data_an_error()
    {
        var path = Write(Ascii, Bytes(Rows));
        File.Delete(_folder.File("run.vmrk"));
        Assert.Contains("'run.vmrk' is missing", Assert.Single(Recording.Open(path).Warnings));
        File.Delete(_folder.File("run.eeg"));
        Assert.Contains("needs the data file 'run.eeg'", Assert.Throws<InputException>(() => Recording.Open(path)).Message);
    }

    [Fact]
    public void A_cut_multiplexed_file_gives_its_whole_samples()
    {
        var recording = Recording.Open(Write("DataFormat=BINARY\nDataPoints=99999999999", [2, 0, 3, 0, 4]));
        Assert.Equal([1, 3], Values(recording));
        Assert.Equal(2, recording.Warnings.Count);
    }

    [Theory]
    [InlineData("DataFormat=BINARY\nDataPoints=99999999999\n" + Vectorized, "12345678", "cannot be told apart")]
    [InlineData("DataType=FREQUENCYDOMAIN", Rows, "FREQUENCYDOMAIN, which is not read")]
    [InlineData("SamplingInterval=1", Rows, "is both")]
    [InlineData(Ascii, "n/a 2\n3 4\n", "'n/a'")]
    [InlineData(Ascii, "1 2\n3\n5 6\n", "line 2 has 1 values")]
    [InlineData(Ascii, "1 2\n1,234.5 6\n", "'1,234.5'")]
    [InlineData(Ascii + "\n" + Vectorized, "1 2 3\n4 5\n", "same number of values")]
    public void What_cannot_be_read_for_certain_is_refused(string settings, string data, string finding) =>
        Assert.Contains(finding, Assert.Throws<InputException>(() => Values(Recording.Open(Write(settings, Bytes(data))))).Message);

    [Theory]
    [InlineData(Ascii, Rows)]
    [InlineData(Ascii + "\n" + Vectorized + "\n[ASCII Infos]\nSkipLines=0\nSkipColumns=1", "a 1 2 3\nb 4 5 6\n")]
    [InlineData("DataPoints=3\n[Binary Infos]\nBinaryFormat=INT_16\nDataOffset=2\nTrailerSize=1", Rows)]
    public void Random_damage_is_read_or_refused(string settings, string data)
    {
        var markers = "Mk1=New Segment,,1,1,0,20200101000009000000\nMk2=New Segment,,2,1,0\nMk3=Stimulus,a,3,2,0";
        var path = Write(settings, Bytes(data), markers);
        Damage.IsSurvived(path, 450, path, _folder.File("run.vmrk"), _folder.File("run.eeg"));
    }

    [Theory]
    [InlineData("run.ahdr", "run.ahdr")]
    [InlineData("run.ahdr", "run.amrk")]
    [InlineData("run.ahdr", "run.eeg")]
    [InlineData("renamed.vhdr", "renamed.vhdr")]
    public void The_unlisted_value_in_each_sample_of_an_ahdr_recording_is_skipped(string header, string given)
    {
        short[] stored = [2, 3, 99, 4, 5, 99, 6, 7, 99];
        var path = Write("[Binary Infos]\nBinaryFormat=INT_16", [.. stored.SelectMany(BitConverter.GetBytes)], "Mk1=Stimulus,S 1,3,1,0");
        File.WriteAllText(path, File.ReadAllText(path).Replace(".vmrk", ".amrk"));
        File.Move(path, _folder.File(header));
        File.Move(_folder.File("run.vmrk"), _folder.File("run.amrk"));
        var recording = Recording.Open(_folder.File(given));

        Assert.Equal([1, 3, 2, 5, 3, 7], Values(recording));
        Assert.Equal(new Cue(0.5, "Stimulus/S 1"), Assert.Single(recording.Cues));
        Assert.Empty(recording.Warnings);
    }

    private static byte[] Bytes(string text, string encoding = "latin1") =>
        [.. Encoding.GetEncoding(encoding).Preamble, .. Encoding.GetEncoding(encoding).GetBytes(text)];

    private string Write(
        string settings, byte[] data, string markers = "", string channels = "Ch1=C3,,0.5\nCh2=C4", string encoding = "latin1")
    {
        File.WriteAllBytes(_folder.File("run.eeg"), data);
        File.WriteAllBytes(_folder.File("run.vmrk"), Bytes($"BrainVision Marker File\n[Marker Infos]\n{markers}", encoding));
        File.WriteAllBytes(_folder.File("run.vhdr"), Bytes($"""
            Brain Vision Data Exchange Header File Version 1.0
            [Common Infos]
            DataFile=C:\Raw\run.eeg
            MarkerFile=run.vmrk
            NumberOfChannels=2
            SamplingInterval=250000,0
            {settings}
            [Channel Infos]
            {channels}
            """, encoding));
        return _folder.File("run.vhdr");
    }
}
