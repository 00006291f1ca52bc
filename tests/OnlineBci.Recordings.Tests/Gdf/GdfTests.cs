using OnlineBci.Core;
using OnlineBci.Core.Paradigms;
using OnlineBci.Core.Signals;

namespace OnlineBci.Recordings.Tests.Gdf;

public sealed class GdfTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(1, "FE03", -2)]
    [InlineData(2, "FE03", 254)]
    [InlineData(3, "FEFF0300", -2)]
    [InlineData(4, "FEFF0300", 65534)]
    [InlineData(5, "FEFFFFFF03000000", -2)]
    [InlineData(6, "FEFFFFFF03000000", 4294967294)]
    [InlineData(7, "FEFFFFFFFFFFFFFF0300000000000000", -2)]
    [InlineData(8, "00000000000000800300000000000000", 9223372036854775808.0)]
    [InlineData(16, "000000C000004040", -2)]
    [InlineData(17, "00000000000000C00000000000000840", -2)]
    [InlineData(18, "000000000000000000000000000000C000000000000000000000000000800040", -2)]
    [InlineData(279, "FEFFFF030000", -2)]
    [InlineData(535, "FEFFFF030000", 16777214)]
    [InlineData(267, "FE3F00", -2)]
    public void Every_sample_type_is_scaled_to_its_range(int type, string hex, double first)
    {
        var recording = Open(new("2.20", [new("C3", type, 2)], 1, Convert.FromHexString(hex)));
        Assert.Equal([(2 * first) + 1, 7], Values(recording.Eeg()));
        Assert.Empty(recording.Warnings);
    }

    [Theory]
    [InlineData("1.25", 3, 3)]
    [InlineData("1.99", 3, 3)]
    [InlineData("2.22", 3, 3)]
    [InlineData("2.51", 7, 3)]
    [InlineData("2.20", 3, 140_000)]
    public void Each_rate_is_a_signal_and_events_keep_their_durations(string version, int mode, int rate)
    {
        int[] stored = [.. Enumerable.Range(0, 2 * ((2 * rate) + 1)).Select(i => i % 97)];
        GdfFixtureChannel[] channels = [new("EEG-C3", 1, rate), new("Temp", 1, 1), new("EOG-left", 1, rate)];
        var recording = Open(new(version, channels, 2, [.. stored.Select(value => (byte)value)])
        {
            Mode = mode,
            Events = [new(11, 770, 5), new(1, 769), new(3, 0x7FFF, 9)],
        });
        var expected = stored.Chunk((2 * rate) + 1)
            .SelectMany(record => Enumerable.Range(0, rate).SelectMany(i => new[] { record[i], record[rate + 1 + i] }));

        Assert.Equal([rate, 1], recording.Signals.Select(signal => signal.Layout.Rate));
        Assert.Equal([ChannelKind.Eeg, ChannelKind.Eog], recording.Eeg().Layout.Kinds());
        Assert.Equal(1, VoltageUnit.ToMicrovolts(recording.Eeg().Layout.Channels[0].Unit));
        Assert.True(expected.Select(value => (2.0 * value) + 1).SequenceEqual(Values(recording.Eeg())));
        Assert.Equal([new(0, "769"), new(1, "770", 0.5)], recording.Cues);
    }

    [Fact]
    public void Without_durations_an_event_lasts_until_its_end_code()
    {
        var recording = Open(Minute(new(1, 769), new(21, 769), new(21, 0x8301), new(31, 770), new(51, 0x8301)) with
        {
            Mode = 1,
            EventRate = 0,
        });
        Assert.Equal([new(0, "769", 2), new(2, "769", 3), new(2, "33537"), new(3, "770"), new(5, "33537")], recording.Cues);
    }

    [Theory]
    [InlineData(true, 0, 101)]
    [InlineData(true, 1, 101)]
    [InlineData(true, 75, 101)]
    [InlineData(true, 0, 171)]
    [InlineData(false, 0, 101)]
    [InlineData(false, 0, 121)]
    public void A_rejected_trial_is_left_out_and_its_neighbours_stay(bool marksStarts, int trialSamples, int rejectedAt)
    {
        GdfFixtureEvent[] starts =
            marksStarts ? [.. Enumerable.Range(0, 4).Select(i => new GdfFixtureEvent((100 * i) + 1, 768, trialSamples))] : [];
        var recording = Open(Minute([.. starts, new(21, 769), new(rejectedAt, 1023), new(121, 770), new(221, 769), new(321, 770)]));
        Assert.Equal([2, 22, 32], new Paradigm(["769"], ["770"]).Epochs([recording.Cues]).Select(epoch => epoch.Start));
    }

    [Theory]
    [InlineData(-100, 100, 200)]
    [InlineData(short.MinValue, 100, 200)]
    [InlineData(-100, 3, 0)]
    [InlineData(-101, 100, 0)]
    public void A_break_between_runs_is_missing_values(short stored, int samples, int missing)
    {
        var data = Enumerable.Range(0, 300).SelectMany(i => Enumerable.Repeat(i >= 50 && i < 50 + samples ? stored : (short)0, 2));
        var values = Values(Open(new("1.99", [new("C3", 3, 1), new("C4", 3, 1)], 300, [.. data.SelectMany(BitConverter.GetBytes)])).Eeg());
        Assert.Equal(missing, values.Count(double.IsNaN));
        Assert.Equal(600 - (2 * samples), values.Count(value => value == 1));
    }

    [Theory]
    [InlineData(1, 600, 2, "durations are missing")]
    [InlineData(13, 600, 1, "1 of its 2 events")]
    [InlineData(30, 600, 0, "no event table")]
    [InlineData(33, 590, 0, "cut short")]
    public void A_cut_file_gives_what_is_whole_and_a_warning(int cutBytes, int samples, int cues, string warning)
    {
        var recording = Recording.Open(Write(Minute(new(1, 769), new(21, 770)).ToBytes()[..^cutBytes]));
        Assert.Equal(samples, Values(recording.Eeg()).Length);
        Assert.Equal(cues, recording.Cues.Count);
        Assert.Contains(warning, Assert.Single(recording.Warnings));
    }

    [Theory]
    [InlineData(184, "a header of")]
    [InlineData(248, "duration of a data record")]
    [InlineData(252, "channels")]
    [InlineData(256 + 216, "no whole data record")]
    [InlineData(256 + 220, "sample type")]
    [InlineData(512 + 1200 + 4, "event table claims")]
    public void An_absurd_size_is_refused(int at, string finding)
    {
        var bytes = (Minute() with { Version = "1.25" }).ToBytes();
        bytes.AsSpan(at, 4).Fill(0xFF);
        Assert.Contains(finding, Assert.Throws<InputException>(() => Recording.Open(Write(bytes))).Message);
    }

    [Theory]
    [InlineData("1.25", 1)]
    [InlineData("2.51", 3)]
    public void Random_damage_is_read_or_refused(string version, int mode)
    {
        var path = Write(new GdfFixture(version, [new("C3", 279, 2), new("C4", 16, 1)], 5, new byte[50])
        {
            Mode = mode,
            Events = [new(1, 768, 9), new(1, 1023), new(3, 769, 2), new(5, 0x8301), new(9, 800)],
        }.ToBytes());
        Damage.IsSurvived(path, 600, path);
    }

    private static GdfFixture Minute(params GdfFixtureEvent[] events) => new("2.20", [new("C3")], 60, new byte[1200]) { Events = events };

    private Recording Open(GdfFixture file) => Recording.Open(Write(file.ToBytes()));

    private string Write(byte[] bytes)
    {
        File.WriteAllBytes(_folder.File("run.gdf"), bytes);
        return _folder.File("run.gdf");
    }
}
