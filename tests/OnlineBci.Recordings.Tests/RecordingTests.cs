using System.Text;
using OnlineBci.Core;
using OnlineBci.Core.Signals;
using OnlineBci.Recordings.Files;

namespace OnlineBci.Recordings.Tests;

public class RecordingTests
{
    [Theory]
    [InlineData("\u001f\u008b\u0008", "gunzip")]
    [InlineData("PK\u0003\u0004", "zip archive")]
    public void A_format_that_is_not_read_is_named_by_its_content(string start, string named)
    {
        using var folder = new TempFolder();
        File.WriteAllText(folder.File("run.edf"), start, Encoding.Latin1);
        Assert.Contains(named, Assert.Throws<InputException>(() => Recording.Open(folder.File("run.edf"))).Message);
    }

    [Fact]
    public void One_more_entry_in_the_list_of_formats_is_opened_and_named_in_messages()
    {
        using var folder = new TempFolder();
        File.WriteAllText(folder.File("new"), "NEW!");
        File.WriteAllText(folder.File("other"), "Neither is this.");
        Directory.CreateDirectory(folder.File("set"));
        var fromFile = Of();
        var fromFolder = Of();
        RecordingFormat[] formats =
        [
            new("New", [".new"], source => source.Start.StartsWith("NEW"u8), _ => fromFile),
            new("Set", [], source => source.Path.EndsWith("set", StringComparison.Ordinal), _ => fromFolder) { IsFolder = true },
            .. RecordingFormats.All,
        ];
        Recording Open(string name) => RecordingFormats.Open(folder.File(name), new(), formats);

        Assert.Same(fromFile, Open("new"));
        Assert.Same(fromFolder, Open("set"));
        Assert.Contains("is a folder", Assert.Throws<InputException>(() => Open(".")).Message);
        Assert.Matches("as New, Set, .*EDF, BDF, .*, or CSV", Assert.Throws<InputException>(() => Open("other")).Message);
    }

    [Theory]
    [InlineData("a.vhdr a.dat b.dat c.ahdr c.amrk d.gdf", "a.vhdr b.dat c.ahdr d.gdf")]
    [InlineData("b.EDF a.vhdr a.vmrk a.eeg c.zip notes.txt", "a.vhdr b.EDF")]
    [InlineData("b.csv a.tsv c.zip", "a.tsv b.csv")]
    public void A_folder_lists_each_readable_recording_once_and_text_only_if_there_is_nothing_else(string files, string listed)
    {
        using var folder = new TempFolder();
        Array.ForEach(files.Split(' '), name => File.WriteAllText(folder.File(name), ""));
        Assert.Equal(listed.Split(' '), FileNames.RecordingsIn(folder.File(".")).Select(Path.GetFileName));
    }

    [Fact]
    public void Every_file_of_a_recording_is_kept_from_being_replaced_unless_it_is_text()
    {
        Assert.All("xdf EDF bdf vhdr vmrk eeg fif gdf set fdt".Split(' '), ending => Assert.True(FileNames.IsOfRecording($"a.{ending}")));
        Assert.False(FileNames.IsOfRecording("a.csv"));
    }

    [Fact]
    public void A_wildcard_that_the_shell_left_is_named_as_the_cause() =>
        Assert.Contains("Wildcards", Assert.Throws<InputException>(() => Recording.Open("run*.edf")).Message);

    [Fact]
    public void The_EEG_is_found_by_type_or_as_the_only_regular_signal_and_empty_ones_do_not_count()
    {
        var (gaze, events, empty) = (Signal("Gaze", 60, [1]), Signal("Events", 0, [1]), Signal("EEG", 100, []));
        var (eeg, openVibe) = (Signal("eeg", 100, [1]), Signal("Signal", 100, [1]));
        Assert.Same(eeg, Of(empty, openVibe, eeg).Eeg());
        Assert.Same(eeg, Of(empty, eeg).Eeg("stream"));
        Assert.Same(openVibe, Of(empty, gaze, openVibe).Eeg());
        Assert.Same(gaze, Of(events, gaze).Eeg());
        Assert.Contains("2 signals", Assert.Throws<InputException>(() => Of(gaze, gaze).Eeg()).Message);
    }

    [Fact]
    public void Trigger_channels_are_read_once_and_only_when_cues_are_wanted()
    {
        var (readings, inner) = (0, Signal("EEG", 1, [-1, 5, 5, -1], "Trig1"));
        var recording = Of(new RecordedSignal("a", "EEG", inner.Layout, () => ++readings > 0 ? inner.Read() : []));
        recording.Eeg();
        Assert.Equal(0, readings);
        Assert.Equal([new Cue(1, "5")], recording.Cues);
        Assert.Empty(recording.TriggerWarnings);
        Assert.Equal(1, readings);
    }

    [Fact]
    public void A_trigger_channel_that_always_changes_gives_a_warning_and_no_cues()
    {
        var recording = Of(Signal("EEG", 1, [.. Enumerable.Range(0, TriggerCues.MostPerChannel + 2).Select(i => (double)i)], "Trigger"));
        Assert.Empty(recording.Cues);
        Assert.Contains("changes too often", Assert.Single(recording.TriggerWarnings));
    }

    [Fact]
    public void A_summary_leaves_out_what_is_no_number_and_keeps_a_small_spread_on_a_large_offset()
    {
        var channel = new SignalSummary(Signal("EEG", 1, [double.NaN, 1e9 - 1, 1e9 + 1, double.PositiveInfinity])).Channels[0];
        Assert.Equal(new("1", "eeg", "µV", 1e12, 1e3, 2), channel);
        Assert.Equal(new("1", "eeg", "µV", null, null, 0), new SignalSummary(Signal("EEG", 1, [])).Channels[0]);
    }

    private static Recording Of(params RecordedSignal[] signals) => new("run", signals, [], []);

    private static RecordedSignal Signal(string type, double rate, double[] values, string label = "1") =>
        new("stream", type, new([new(label, "mV")], rate), () => [new(values, values.Select((_, i) => (double)i).ToArray())]);
}
