using System.Text;
using OnlineBci.Core;
using OnlineBci.Core.Signals;

namespace OnlineBci.Recordings.Tests.Bci2000;

public sealed class Bci2000Tests : IDisposable
{
    private const string Parameters = """
        Source:Signal%20Properties int SamplingRate= 0.1kHz 256Hz 1 % // as in SourceChGain= 1 9
        Source list ChannelNames= 2 C3 EOG%20left % % % // names
        Source floatlist SourceChOffset= { a b } 1 -2 0 % %
        Source floatlist SourceChGain= 2 0.5 2mV 1 % %
        """;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(null)]
    [InlineData("int16")]
    [InlineData("int32")]
    [InlineData("float32")]
    public void Every_format_gives_microvolts_by_offset_and_gain(string? format)
    {
        var recording = Recording.Open(Write(format, 3));
        Assert.Equal([new("C3", "µV"), new("EOG left", "µV")], recording.Eeg().Layout.Channels);
        Assert.Equal(100, recording.Eeg().Layout.Rate);
        Assert.Equal([-0.5, 4000, 0, 2000, 0.5, 0], Values(recording));
        Assert.Empty(recording.Warnings);
    }

    [Fact]
    public void A_cue_lasts_as_long_as_its_state_and_clocks_and_sensors_give_none() => Assert.Equal(
        [new Cue(2, "TargetCode=1", 2), new(4, "TargetCode=2", 2), new(6, "TargetCode=0", 2), new(8, "TargetCode=1", 1)],
        Recording.Open(Write("int16", 900)).Cues);

    [Fact]
    public void A_cut_file_gives_its_whole_samples_and_a_warning()
    {
        var path = Write("int16", 3);
        File.WriteAllBytes(path, File.ReadAllBytes(path)[..^1]);
        var recording = Recording.Open(path);
        Assert.Equal([-0.5, 4000, 0, 2000], Values(recording));
        Assert.Contains("cut short", Assert.Single(recording.Warnings));
    }

    [Theory]
    [InlineData("2 0.5 2mV", "1 0.5 2mV", "no gain for 1 of 2")]
    [InlineData("Gaze 16 0 4 0", "Gaze 16 0 5 0", "outside the state vector")]
    public void A_flaw_that_leaves_the_samples_readable_is_a_warning(string good, string bad, string warning) =>
        Assert.Contains(warning, Assert.Single(Recording.Open(Edited(good, bad)).Warnings));

    [Theory]
    [InlineData("HeaderLen= ", "HeaderLen= 99999", "HeaderLen")]
    [InlineData("HeaderLen= ", "HeaderLen= 9", "inside a header")]
    [InlineData("SourceCh= 2", "SourceCh= 2000000000", "SourceCh")]
    [InlineData("StatevectorLen= 6", "StatevectorLen= 60000", "no whole sample")]
    [InlineData("int16", "int24", "DataFormat")]
    [InlineData("0.1kHz", "0.0kHz", "SamplingRate")]
    public void An_absurd_header_is_refused(string good, string bad, string finding) =>
        Assert.Contains(finding, Assert.Throws<InputException>(() => Recording.Open(Edited(good, bad))).Message);

    [Fact]
    public void Random_damage_is_read_or_refused()
    {
        var path = Write("float32", 10);
        Damage.IsSurvived(path, 800, path);
    }

    [Fact]
    public void The_sample_run_has_its_trials_as_cues()
    {
        var cues = Recording.Open(Shared.Require("data/more-formats/bci2000/eeg1_1.dat")).Cues;
        Assert.Equal(
            new Cue(4.2, "StimulusCode=2", 4.1), cues.First(cue => cue.Label.StartsWith("StimulusCode", StringComparison.Ordinal)));
        Assert.Equal(["Feedback", "Running", "StimulusBegin", "StimulusCode"], cues.Select(cue => cue.Label[..^2]).Distinct().Order());
    }

    private string Edited(string good, string bad)
    {
        var path = Write("int16", 3);
        File.WriteAllText(path, File.ReadAllText(path, Encoding.Latin1).Replace(good, bad), Encoding.Latin1);
        return path;
    }

    private string Write(string? format, int samples)
    {
        var version = format is null ? "" : "BCI2000V= 1.1 ";
        var dataFormat = format is null ? "" : $" DataFormat= {format}";
        string Header(int length) => $"""
            {version}HeaderLen= {length:00000} SourceCh= 2 StatevectorLen= 6{dataFormat}
            [ State Vector Definition ]
            Running 1 1 0 0
            TargetCode 8 0 0 7
            SourceTime 16 0 2 0
            Gaze 16 0 4 0
            [ Parameter Definition ]
            {Parameters}


            """.ReplaceLineEndings("\r\n");
        byte[] Stored(int value) =>
            format == "float32" ? BitConverter.GetBytes((float)value) : BitConverter.GetBytes(value)[..(format == "int32" ? 4 : 2)];
        byte[] States(long i) => BitConverter.GetBytes(1 | ((i / 200 % 3) << 7) | (i << 16) | ((i / 10) << 32))[..6];

        File.WriteAllBytes(_folder.File("run.dat"),
        [
            .. Encoding.ASCII.GetBytes(Header(Header(0).Length)),
            .. Enumerable.Range(0, samples).SelectMany(i => Stored(i).Concat(Stored(-i)).Concat(States(i))),
        ]);
        return _folder.File("run.dat");
    }
}
