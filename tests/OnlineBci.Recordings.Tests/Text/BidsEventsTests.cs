using OnlineBci.Core;
using OnlineBci.Core.Paradigms;
using OnlineBci.Core.Signals;
using OnlineBci.Recordings.Text;

namespace OnlineBci.Recordings.Tests.Text;

public class BidsEventsTests : TextFiles
{
    private const string Events = "onset\tduration\ttrial_type\tvalue\n0.5\t4\tleft hand\t1\n6.25\tn/a\tn/a\t2.0\n";
    private const string Eeg = "C3,C4\n1.5,2\n3,4\n";

    private static readonly Cue[] Expected = [new(0.5, "left hand", 4), new(6.25, "2")];

    [Theory]
    [InlineData("run_events.tsv", Events)]
    [InlineData("run_eeg_events.tsv", "\ufeffCues by onset\r\nOnset;Duration;Trial_Type\r\n0,5;4;\"left hand\";\r\n\r\n6,25;;2\r\n")]
    [InlineData("events.tsv", "value,onset,duration\nleft hand,0.5,4\n2,6.25,N/A")]
    public void A_file_beside_the_recording_gives_the_cues(string name, string text)
    {
        File.WriteAllText(Folder.File(name), text);
        var recording = Open(Eeg, 100);
        Assert.Equal(Expected, recording.Cues);
        Assert.Empty(recording.Warnings);
    }

    [Fact]
    public void Onsets_count_from_the_first_sample_and_replacing_cues_is_announced()
    {
        File.WriteAllText(Folder.File("cues.txt"), Events);
        var signal = new RecordedSignal(
            "a", "EEG", new([new("C3")], 100), () => [new(new double[1], Enumerable.Repeat(5000.0, 1).ToArray())]);
        var recording = BidsEvents.Apply(new(Folder.File("a.xdf"), [signal], [new(5001, "old")], []), Folder.File("cues.txt"));
        Assert.Equal(Expected.Select(cue => cue with { Time = cue.Time + 5000 }), recording.Cues);
        Assert.Contains("replace the 1", Assert.Single(recording.Warnings));
    }

    [Theory]
    [InlineData("start\tvalue\n1\t2\n", "no column 'onset'")]
    [InlineData("onset\tduration\n1\t2\n", "'trial_type' or 'value'")]
    [InlineData("onset\tvalue\nsoon\t2\n", "line 2: 'soon'")]
    [InlineData("onset\tduration\tvalue\n1\t-2\ta\n", "negative")]
    public void A_bad_events_file_is_named(string text, string message)
    {
        File.WriteAllText(Folder.File("events.tsv"), text);
        Assert.Contains(message, Refusal(Eeg, 100));
    }

    [Fact]
    public void A_slip_in_a_cue_and_an_empty_onset_are_named_by_their_lines()
    {
        File.WriteAllText(
            Folder.File("events.tsv"), "onset\ttrial_type\n0\tT1\n5\trest\n10\trset\n\tT1\n20\tRest\n25\tT2\n30\tT2\n35\tT1\n40\trest\n");
        var recording = Open(Eeg, 100);

        Assert.Contains("line 5", Assert.Single(recording.Warnings));
        Assert.Collection(
            new Paradigm(["T1"], ["rest"]).Warnings([recording.AsRun()]),
            warning => Assert.Contains("'rset' in line 4 of 'events.tsv' is nearly 'rest'", warning),
            warning => Assert.Contains("'Rest' in line 6", warning));
    }

    [Fact]
    public void A_cue_may_be_only_in_value_while_trial_type_says_something_else()
    {
        File.WriteAllText(Folder.File("events.tsv"), "onset\tduration\ttrial_type\tvalue\n0\t3\tstimulus\t770\n5\t3\tstimulus\t772\n");

        Assert.Equal(
            [new(0, 0, 3, MentalState.Imagery), new Epoch(0, 5, 8, MentalState.Rest)],
            new Paradigm(["770"], ["772"]).Epochs([Open(Eeg, 100).Cues]));
    }

    [Fact]
    public void Mutated_events_are_read_or_refused_and_never_crash()
    {
        var random = new Random(7);
        for (var round = 0; round < 300; round++)
        {
            var at = random.Next(Events.Length - 3);
            File.WriteAllText(Folder.File("events.tsv"), Events.Remove(at, random.Next(4)).Insert(at, $"{"\t\n\",-e9 #"[random.Next(9)]}"));
            Assert.True(Record.Exception(() => Open(Eeg, 100)) is null or InputException);
        }
    }
}
