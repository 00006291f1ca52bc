using OnlineBci.Core;
using OnlineBci.Core.Signals;
using OnlineBci.Recordings.Files;

namespace OnlineBci.Recordings.Tests.Fif;

public sealed class FifTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private string Path => _folder.File("run.fif");

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    [InlineData(16)]
    public void Each_type_of_buffer_is_calibrated_and_MEG_is_left_out(int type)
    {
        var recording = Recording.Open(FifFixture.Raw().Buffer(type, 1, -2).Buffer(type, 300).End().End().Save(Path));
        Assert.Equal([new("C3", "µV", "EEG"), new("C4", "µV", "bad"), new("STI 014", "", "STIM")], recording.Eeg().Layout.Channels);
        Assert.Equal([2, -4, 600], C3(recording));
        Assert.Empty(recording.Warnings);
    }

    [Fact]
    public void Skips_are_gaps_and_annotations_count_from_the_first_sample()
    {
        var recording = Recording.Open(Annotated());
        Assert.Equal([0, 0.01, 0.08, 0.09, 0.15], recording.Eeg().Read().SelectMany(b => b.Times.ToArray()).Select(t => Math.Round(t, 9)));
        Assert.Equal(2, recording.Eeg().Read().Count(block => block.AfterGap));
        Assert.Equal([new Cue(0.125, "a:b", 0.5), new Cue(1, "größe")], recording.Cues);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_split_recording_is_read_and_listed_as_one(bool named)
    {
        var first = FifFixture.Raw().Buffer(4, 1, 2).End().Start(118).Whole(115, 2).Whole(117, 1);
        (named ? first.Text(118, @"C:\data\run-1.fif") : first).End().End().Save(Path);
        Assert.Contains("run-1.fif", Assert.Single(Recording.Open(Path).Warnings));

        FifFixture.Raw(2).Buffer(2, 3).End().Start(118).Whole(115, 1).End().End().Save(_folder.File("run-1.fif"));
        var recording = Recording.Open(Path);
        Assert.Equal([2, 4, 6], C3(recording));
        Assert.DoesNotContain(recording.Eeg().Read(), block => block.AfterGap);
        Assert.Equal([Path], FileNames.RecordingsIn(_folder.Path));
    }

    [Fact]
    public void A_cut_file_gives_its_whole_samples_and_a_warning()
    {
        File.WriteAllBytes(Path, File.ReadAllBytes(FifFixture.Raw().Buffer(4, 1, 2, 3).Save(Path))[..^1]);
        var recording = Recording.Open(Path);
        Assert.Equal([2, 4], C3(recording));
        Assert.Contains("cut short", Assert.Single(recording.Warnings));
    }

    [Fact]
    public void Absurd_files_are_refused_with_the_cause()
    {
        void Refused(string cause, FifFixture fif) =>
            Assert.Contains(cause, Assert.Throws<InputException>(() => Recording.Open(fif.Save(Path))).Message);

        Refused("nests", Enumerable.Range(0, 100).Aggregate(new FifFixture(), (fif, _) => fif.Start(1)));
        Refused("circle", new FifFixture().Tag(108, 0, [], next: 36));
        Refused("circle", FifFixture.Raw().Buffer(4, 1).End().Start(118).Whole(115, 2).Text(118, "run.fif"));
        Refused("claims", new FifFixture().Tag(108, 0, [], size: -16));
        Refused("before its first sample", FifFixture.Raw().Tag(206, 10, [], size: int.MaxValue));
        Refused("2147483647 channels", new FifFixture().Start(101).Whole(200, int.MaxValue).End().Start(102).Buffer(4, 1));
        Refused("not real numbers", FifFixture.Raw().Buffer(20, 1));
        Refused("without raw data", new FifFixture());
    }

    [Fact]
    public void Random_damage_is_read_or_refused() => Damage.IsSurvived(Annotated(), 1000, Path);

    [Fact]
    public void A_real_file_reads_as_in_Python()
    {
        var values = Recording.Open(Shared.Require("data/more-formats/fif/test_bin_raw.fif")).Eeg();
        var first = values.Read().SelectMany(b => b.Values.ToArray().Chunk(values.Layout.Channels.Count), (_, row) => row[0]).ToArray();
        Assert.Equal(7900, first.Length);
        Assert.Equal(0.1163924, first.Average(), 1e-6);
    }

    private static double[] C3(Recording recording) =>
        [.. recording.Eeg().Read().SelectMany(block => block.Values.ToArray().Chunk(3), (_, sample) => Math.Round(sample[0], 3))];

    private string Annotated() => FifFixture.Raw(firstSample: 98)
        .Whole(301, 1).Buffer(4, 1, 2).Whole(301, 3).Buffer(4, 3, 4).Whole(303, 5).Buffer(4, 5).End()
        .Start(3810).Numbers(3568, 4, 1.125, 2).Numbers(3569, 4, 1.625, 2).Text(206, "a{COLON}b:größe").End().End().Save(Path);
}
