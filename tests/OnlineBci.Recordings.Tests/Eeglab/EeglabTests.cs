using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using OnlineBci.Core;
using OnlineBci.Core.Signals;
using PureHDF;
using PureHDF.Filters;
using Fields = System.Collections.Generic.Dictionary<string, object>;

namespace OnlineBci.Recordings.Tests;

public sealed class EeglabTests : IDisposable
{
    private const int Samples = 300;
    private static readonly float[] Data = [.. Enumerable.Range(0, 2 * Samples).Select(i => (i * 37 % 601) - 300.5f)];

    private readonly TempFolder _folder = new();

    public static TheoryData<MatKind> Kinds => [.. Enum.GetValues<MatKind>()];

    public static MatrixTheoryData<MatKind, bool> Layouts => new(Enum.GetValues<MatKind>(), [false, true]);

    private string SetPath => _folder.File("run.set");

    [Theory]
    [MemberData(nameof(Layouts))]
    public void Each_version_and_layout_gives_the_samples_channels_cues_and_gaps(MatKind kind, bool flat)
    {
        var recording = Open(kind, Set(), flat);
        Assert.Empty(recording.Warnings);
        Assert.Equal(100, recording.Eeg().Layout.Rate);
        Assert.Equal([new("C3", "µV"), new SignalChannel("Öga", "µV", "EOG")], recording.Eeg().Layout.Channels);
        Assert.Equal(Widened(Data), Values(recording));
        Assert.Equal([new(0.1, "left", 0.5), new(1.505, "769"), new Cue(2.5, "höger")], recording.Cues);
        Assert.Equal([1, 2], GapsOf(recording));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Samples_may_be_stored_as_any_type_of_number(MatKind kind) => Assert.All(
        new Array[]
        {
            new sbyte[] { 1, -2 }, new byte[] { 1, 200 }, new short[] { 1, -300 }, new ushort[] { 1, 40_000 }, new[] { 1, -70_000 },
            new uint[] { 1, 3_000_000_000 }, new[] { 1, -5_000_000_000 }, new ulong[] { 1, 5_000_000_000 }, new[] { 1, 0.1 },
        },
        values => Assert.Equal(Widened(values), Values(Open(kind, Set(("pnts", 1), ("data", new MatArray(values, 2, 1)))))));

    [Theory]
    [InlineData(MatKind.Compressed, 3, 50_000)]
    [InlineData(MatKind.Hdf5, 3, 50_000)]
    [InlineData(MatKind.Hdf5, 150_000, 1)]
    public void Samples_continue_across_blocks_and_one_channel_may_be_a_column(MatKind kind, int rows, int columns)
    {
        float[] values = [.. Enumerable.Range(0, rows * columns).Select(i => (float)i)];
        var set = Set(("nbchan", columns == 1 ? 1 : rows), ("data", new MatArray(values, rows, columns)));
        Assert.True(Widened(values).SequenceEqual(Values(Open(kind, set))));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Events_may_be_a_single_structure_columns_or_cells(MatKind kind)
    {
        Cue[] Cues(object events) => [.. Open(kind, Set(("event", events))).Cues];
        Cue[] both = [new(0.1, "a"), new(0.2, "7")];
        Assert.Equal(both[..1], Cues(Event("a", 11)));
        Assert.Equal(both, Cues(new List<object> { Event(new List<object> { "a" }, 11), Event(7, 21) }));
        Assert.Equal(
            both, Cues(new Fields { ["type"] = new List<object> { "a", 7 }, ["latency"] = new MatArray(new byte[] { 11, 21 }, 1, 2) }));
        Assert.Empty(Cues(""));
    }

    [Fact]
    public void Events_outside_the_samples_are_left_out_with_a_warning()
    {
        var recording = Open(MatKind.Plain, Set(("event", new[] { Event("a", 1), Event("b", 999), Event("c", double.NaN) })));
        Assert.Equal([new Cue(0, "a")], recording.Cues);
        Assert.StartsWith("2 events", Assert.Single(recording.Warnings));
    }

    [Theory]
    [MemberData(nameof(Layouts))]
    public void Epochs_follow_each_other_with_gaps_and_their_cues_end_with_them(MatKind kind, bool continuousLatencies)
    {
        Fields[] events =
        [
            .. Enumerable.Range(0, 3)
                .Select(i => new Fields(Event("go", 26 + (i * (continuousLatencies ? 900 : 100)))) { ["epoch"] = i + 1 }),
        ];
        var recording =
            Open(kind, Set(("pnts", 100), ("trials", 3), ("xmin", -0.25), ("data", new MatArray(Data, 2, 100, 3)), ("event", events)));
        Assert.Equal(Widened(Data), Values(recording));
        Assert.Equal([1, 2], GapsOf(recording));
        Assert.Equal([new(0.25, "go", 0.75), new(1.25, "go", 0.75), new Cue(2.25, "go", 0.75)], recording.Cues);
        Assert.Equal(continuousLatencies ? 1 : 0, recording.Warnings.Count);
    }

    [Theory]
    [InlineData(MatKind.BigEndian, @"C:\study\other.fdt", "other.fdt", 0)]
    [InlineData(MatKind.Hdf5, "run.fdt", "RUN.FDT", 0)]
    [InlineData(MatKind.Compressed, "before.fdt", "run.fdt", 1)]
    public void The_data_file_is_found_by_its_stored_name_or_by_that_of_the_set(MatKind kind, string named, string actual, int warnings)
    {
        File.WriteAllBytes(_folder.File(actual), MemoryMarshal.AsBytes(Data.AsSpan()));
        var recording = Open(kind, Set(("data", named)));
        Assert.Equal(Widened(Data), Values(recording));
        Assert.Equal(warnings, recording.Warnings.Count);
    }

    [Fact]
    public void An_fdt_stands_for_its_set_and_a_cut_one_gives_its_whole_samples()
    {
        var fdt = _folder.File("run.fdt");
        Assert.Contains("needs the data file 'run.fdt'", Refusal(() => Open(MatKind.Plain, Set(("data", "run.fdt")))));
        File.WriteAllBytes(fdt, MemoryMarshal.AsBytes(Data.AsSpan())[..^3]);
        var recording = Recording.Open(fdt);
        Assert.Equal(Widened(Data[..^2]), Values(recording));
        Assert.Contains("299 are read", Assert.Single(recording.Warnings));
        File.Delete(SetPath);
        Assert.Contains("Name the .set", Refusal(() => Recording.Open(fdt)));
    }

    [Fact]
    public void The_older_dat_file_holds_one_channel_after_another()
    {
        float[] transposed = [.. Data.Index().OrderBy(value => value.Index % 2).Select(value => value.Item)];
        File.WriteAllBytes(_folder.File("run.dat"), MemoryMarshal.AsBytes(transposed.AsSpan()));
        Assert.Equal(Widened(Data), Values(Open(MatKind.Plain, Set(("data", "run.dat")))));
        Assert.Contains("told apart", Refusal(() => Open(MatKind.Plain, Set(("data", "run.dat"), ("pnts", Samples + 1)))));
    }

    [Theory]
    [InlineData(MatKind.Plain, false)]
    [InlineData(MatKind.Compressed, false)]
    [InlineData(MatKind.Compressed, true)]
    public void A_cut_file_gives_its_whole_samples_and_a_warning(MatKind kind, bool flat)
    {
        Open(kind, Set(), flat);
        var bytes = File.ReadAllBytes(SetPath);
        var counts = new HashSet<int>();
        for (var length = bytes.Length - 11; length > 128; length -= 53)
        {
            File.WriteAllBytes(SetPath, bytes[..length]);
            if (Record.Exception(() => Recording.Open(SetPath)) is not InputException)
            {
                var recording = Recording.Open(SetPath);
                var values = Values(recording);
                Assert.Equal(Widened(Data[..(values.Length / 2 * 2)]), values);
                Assert.NotEmpty(recording.Warnings);
                counts.Add(values.Length);
            }
        }

        Assert.True(counts.Count > 10);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_plain_MATLAB_file_is_refused_by_name(MatKind kind) =>
        Assert.Contains(
            "plain MATLAB .mat", Refusal(() => Open(kind, new() { ["data"] = new MatArray(Data, 2, Samples), ["fs"] = 100 }, true)));

    [Theory]
    [InlineData("srate", 0, "srate")]
    [InlineData("nbchan", 3, "2 rows")]
    [InlineData("pnts", 1e18, "pnts")]
    public void Impossible_fields_are_named(string field, double value, string named) =>
        Assert.Contains(named, Refusal(() => Open(MatKind.Plain, Set((field, value)))));

    [Fact]
    public void Absurd_sizes_are_refused()
    {
        Assert.Contains("real numbers", Refusal(() => Open(MatKind.Plain, Set(("data", new MatArray(Data, 2, int.MaxValue))))));
        var unwritten = new H5Dataset<float[]>(fileDims: [1 << 30, 2], chunks: [1 << 20, 2], new(Filters: [DeflateFilter.Id]));
        Assert.Contains("unpacks", Refusal(() => Open(MatKind.Hdf5, Set(("data", unwritten)))));
        Assert.Contains("entries", Refusal(() => Open(
            MatKind.Compressed, Set(("event", new Fields { ["latency"] = new MatArray(new byte[300_000], 1, 300_000) })))));
    }

    [Fact]
    public void A_zlib_bomb_is_refused()
    {
        Open(MatKind.Compressed, Set());
        var fixture = new MatFixture(MatKind.Compressed);
        var bomb = new byte[1 << 26];
        fixture.Matrix(1, "srate").CopyTo(bomb, 0);
        File.AppendAllBytes(SetPath, fixture.Variable(bomb));
        Assert.Contains("unpacks", Refusal(() => Recording.Open(SetPath)));
    }

    [Fact]
    public void Deep_nesting_is_not_followed()
    {
        var fixture = new MatFixture(MatKind.Plain);
        var deep = Enumerable.Range(0, 300).Aggregate(fixture.Matrix("x"), (inner, _) => fixture.Matrix(new List<object> { inner }));
        Assert.Empty(Open(MatKind.Plain, Set(("event", Event(deep, 1)))).Cues);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Damage_gives_samples_or_an_input_error(MatKind kind)
    {
        Open(kind, Set(), flat: kind is MatKind.BigEndian or MatKind.Compressed);
        Damage.IsSurvived(SetPath, 200, SetPath);
    }

    [Theory]
    [InlineData("bv_export_bv_txt_bin_multi.set", 12)]
    [InlineData("bv_export_bv_txt_bin_multi3.set", 12)]
    [InlineData("test_raw_2021.set", 6)]
    [InlineData("test_raw_hdf5.set", 6)]
    public void Files_of_EEGLAB_read_as_in_Python(string name, int markers)
    {
        var first =
            JsonNode.Parse(File.ReadAllText(Shared.Require("data/more-formats/expected.json")))![$"eeglab/{name}"]!["first_channel"]!;
        var recording = Recording.Open(Shared.Require($"data/more-formats/eeglab/{name}"));
        var summary = new SignalSummary(recording.Eeg());
        Assert.Equal((double)first["rate"]!, recording.Eeg().Layout.Rate);
        Assert.Equal((long)first["samples"]!, summary.Samples);
        Assert.Equal(1, summary.Channels[0].Mean!.Value / (double)first["mean"]!, 1e-6);
        Assert.Equal(1, summary.Channels[0].Deviation!.Value / (double)first["std"]!, 1e-6);
        Assert.Equal(markers, recording.Markers.Count);
    }

    public void Dispose() => _folder.Dispose();

    private static Fields Event(object type, double latency, object? duration = null) =>
        new() { ["type"] = type, ["latency"] = latency, ["duration"] = duration ?? "" };

    private static Fields Set(params (string Name, object Value)[] changes)
    {
        var set = new Fields
        {
            ["nbchan"] = 2,
            ["trials"] = 1,
            ["pnts"] = Samples,
            ["srate"] = 100,
            ["data"] = new MatArray(Data, 2, Samples),
            ["etc"] = new Fields { ["srate"] = 1 },
            ["chanlocs"] = new Fields[] { new() { ["labels"] = "C3", ["type"] = "" }, new() { ["labels"] = "Öga", ["type"] = "EOG" } },
            ["event"] = new[]
            {
                Event("boundary", 0.5), Event("left", 11, 50), Event("boundary", 100.5, 40), Event(769, 151.5, 1),
                Event(-99, 201), Event("höger", 251, double.NaN),
            },
        };
        Array.ForEach(changes, change => set[change.Name] = change.Value);
        return set;
    }

    private static double[] Widened(Array values) => [.. values.Cast<object>().Select(value => Convert.ToDouble(value, null))];

    private static double[] GapsOf(Recording recording) =>
        [.. recording.Eeg().Read().Where(block => block.AfterGap).Select(block => block.Times.Span[0])];

    private static string Refusal(Func<Recording> open) => Assert.Throws<InputException>(open).Message;

    private Recording Open(MatKind kind, Fields set, bool flat = false)
    {
        new MatFixture(kind).Write(SetPath, flat ? set : new() { ["EEG"] = set });
        return Recording.Open(SetPath);
    }
}
