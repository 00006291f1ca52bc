using OnlineBci.Core;
using OnlineBci.Core.Signals;
using OnlineBci.Recordings.Export;

namespace OnlineBci.Recordings.Tests.Export;

public sealed class ConversionTests : IDisposable
{
    private const double Start = 500, Rate = 100;

    private static readonly Cue[] Cues = [new(Start + 0.5, "Cue/größe, 1", 1.5), new(Start + 7, "Cue/rest")];

    // 2 s, a gap of 4 s, and 2 s; the trigger line shows 7 at 1 s.
    private static readonly RecordedSignal Eeg = new("eeg", "EEG", new([new("C3", "mV"), new("Trigger")], Rate), () =>
        from first in new[] { 0, 600 }
        let samples = Enumerable.Range(first, 200)
        select new SampleBlock(
            samples.SelectMany(i => new[] { Math.Sin(i) / 10, i is 100 or 101 ? 7 : 0 }).ToArray(),
            samples.Select(i => Start + (i / Rate)).ToArray(),
            first > 0));

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("a.xdf", 1e-9, 400)]
    [InlineData("a.vhdr", 1e-5, 400)]
    [InlineData("a.edf", 2e-3, 800)]
    public void Samples_and_cues_keep_their_values_and_times_across_a_gap(string name, double microvolts, int samples)
    {
        var losses = Convert(name).Losses;
        var copy = Recording.Open(_folder.File(name));
        var gain = VoltageUnit.ToMicrovolts(copy.Eeg().Layout.Channels[0].Unit)!.Value;
        var rows = copy.Eeg().Read().SelectMany(block => block.Times.ToArray().Zip(block.Values.ToArray().Chunk(2))).ToList();
        var origin = rows[0].First;
        Cue[] filled = samples > 400 ? [new(2, "BAD_ACQ_SKIP", 4)] : [];

        Assert.Equal(samples, rows.Count);
        Assert.All(
            rows[..200].Concat(rows[^200..]),
            row => Assert.Equal(100 * Math.Sin(Math.Round((row.First - origin) * Rate)), row.Second[0] * gain, microvolts));
        Assert.Equal(
            [Cues[0] with { Time = 0.5 }, new(1, "7"), .. filled, Cues[1] with { Time = 7 }],
            copy.Cues.Select(cue => cue with { Time = Math.Round(cue.Time - origin, 6) }));
        Assert.Empty(copy.Warnings);
        Assert.Equal(2 * filled.Length, losses.Count);
    }

    [Theory]
    [InlineData(256, 1001, 4)]
    [InlineData(250, 1001, 1)]
    [InlineData(512, 5120, 512)]
    public void An_EDF_record_keeps_the_rate_and_needs_no_padding_where_it_can(double rate, int samples, int multiple)
    {
        var size = EdfRecordSize.Choose(rate, samples, 8, 20);
        Assert.Equal(rate, size.Rate, 1e-9);
        Assert.Equal(0, size.Samples % multiple);
        Assert.Equal(samples % multiple == 0, samples % size.Samples == 0);
    }

    [Fact]
    public void Decisions_and_cues_form_an_events_file_on_the_clock_of_the_new_file()
    {
        var decisions = new RecordedSignal("OnlineBci", "BCI", new([new("decision"), new("probability"), new("quality")], 0), () =>
            [new(new[] { 1, 0.75, 0, 0, 0.5, 8 }, new[] { Start + 1.5, Start + 3 }, false)]);
        Conversion.Write(
            new("in", [Eeg, decisions], Cues, []), Eeg, _folder.File("a.edf"), _folder.File("a.tsv"), TimeProvider.System, default);
        Assert.Equal(
            [
                "onset\tduration\ttrial_type\tprobability\tquality", "0.5\t1.5\tCue/größe, 1\tn/a\tn/a", "1\t0\t7\tn/a\tn/a",
                "1.5\t0\tdecision_imagery\t0.75\t0", "3\t0\tdecision_none\t0.5\t8", "7\t0\tCue/rest\tn/a\tn/a",
            ],
            File.ReadAllLines(_folder.File("a.tsv")));
    }

    [Fact]
    public void No_file_is_replaced_and_no_failure_leaves_one()
    {
        File.WriteAllText(_folder.File("a.vmrk"), "mine");
        Assert.Contains("never replaces", Assert.Throws<InputException>(() => Convert("a.vhdr")).Message);
        Assert.Contains(".xdf, .edf or .vhdr", Assert.Throws<InputException>(() => Convert("a.gdf")).Message);
        Assert.Contains("no decisions", Assert.Throws<InputException>(() => Convert("a.xdf", _folder.File("a.tsv"))).Message);
        Assert.Throws<OperationCanceledException>(() => Convert("b.vhdr", stopped: true));
        Assert.Equal("mine", File.ReadAllText(Assert.Single(Directory.GetFiles(_folder.Path))));
    }

    private Conversion Convert(string name, string? decisions = null, bool stopped = false) =>
        Conversion.Write(new("in", [Eeg], Cues, []), Eeg, _folder.File(name), decisions, TimeProvider.System, new(stopped));
}
