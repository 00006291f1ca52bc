namespace OnlineBci.Recordings.Tests.Xdf;

public sealed class XdfClockTests : IDisposable
{
    private readonly XdfFixture _file = new XdfFixture().Eeg().Markers();

    public void Dispose() => _file.Dispose();

    [Fact]
    public void A_real_reset_leaves_the_cues_among_the_samples()
    {
        var recording = Recording.Open(Shared.Require("data/formats/xdf/clock_resets.xdf"));
        var (_, times, gaps) = XdfFixture.Read(recording.Eeg());

        Assert.Equal([12876], gaps);
        Assert.InRange(times[^1] - times[0], 570, 576);
        Assert.All(recording.Cues, cue => Assert.InRange(cue.Time, times[0] - 3, times[^1] + 3));
        Assert.Empty(recording.Warnings);
    }

    [Fact]
    public void A_real_amplifiers_stamps_give_no_gap() =>
        Assert.Empty(XdfFixture.Read(Recording.Open(Shared.Require("data/formats/xdf/gusbamp_missing_footer.xdf")).Eeg()).Gaps);

    [Theory]
    [InlineData("EEG", "160")]
    [InlineData("EEG", "0")]
    [InlineData("EEG", "1")]
    [InlineData("signal", "10000")]
    [InlineData("", "0")]
    public void Regular_stamps_overrule_the_declared_rate_and_a_gap_stays_a_gap(string type, string declared)
    {
        using var file = new XdfFixture().Stream(1, "Amp", type, "float32", declared);
        var recording = file.Count(0, 2500, i => 50 + (i / 125.0) + (i < 1000 ? 0 : 3)).Footers().Open();
        var (_, times, gaps) = XdfFixture.Read(recording.Eeg());

        Assert.Equal(125, recording.Eeg().Layout.Rate);
        Assert.Equal([1000], gaps);
        Assert.Equal(72.992, times[^1], 1e-6);
        Assert.Contains("its stamps show 125 Hz", Assert.Single(recording.Warnings));
    }

    [Fact]
    public void A_single_offset_is_added_to_every_stamp()
    {
        var recording = _file.Count(0, 100, i => 50 + (i / 100.0)).Offset(1, 51, -40).Text(2, 10.5, "go").Open();

        Assert.Equal(10, XdfFixture.Read(recording.Eeg()).Times[0], 1e-9);
        Assert.Equal(10.5, recording.Cues.Single().Time);
    }

    [Fact]
    public void Drift_is_followed_and_wild_offsets_are_ignored()
    {
        static double Offset(double time) => 500 + (1e-4 * time);
        for (var second = 0; second < 600; second += 5)
        {
            var error = second is 0 or 595 ? 0.4 : second % 35 == 0 ? 0.05 : second == 200 ? 3 : 0;
            _file.Count(100 * second, 500, i => i / 100.0).Offset(1, second + 5, Offset(second + 5) + error);
        }

        var (_, times, gaps) = XdfFixture.Read(_file.Open().Eeg());

        Assert.Empty(gaps);
        Assert.InRange(times.Select((time, i) => Math.Abs(time - (i / 100.0) - Offset(i / 100.0))).Max(), 0, 1e-4);
    }

    [Theory]
    [InlineData(1000, -5000, 2)]
    [InlineData(1000, -5000, 0)]
    [InlineData(1000, 1042, 2)]
    [InlineData(1000, 1042, 0)]
    [InlineData(1000, 1008, 0)]
    [InlineData(1000, 994, 0)]
    public void A_sender_that_returns_on_another_clock_stays_in_step(double before, double after, int phase)
    {
        // The sender is away from second 30 to 42. Its first new offset comes before or after its first new samples.
        int[] seconds = [.. Enumerable.Range(0, 30), .. Enumerable.Range(42, 30)];
        foreach (var second in seconds)
        {
            var offset = second < 30 ? before : after;
            if (second % 5 == phase)
            {
                _file.Offset(1, 1000 + second - offset, offset).Offset(2, 1000 + second - offset, offset);
            }

            _file.Count(100 * second, 100, i => 1000 + (i / 100.0) - offset).Text(2, 1000 + second - offset, "go");
        }

        var recording = _file.Footers().Open();
        var (values, times, gaps) = XdfFixture.Read(recording.Eeg());

        Assert.Equal([3000], gaps);
        Assert.InRange(times.Zip(values, (time, i) => Math.Abs(time - 1000 - (i / 100))).Max(), 0, 1e-6);
        Assert.Equal(seconds.Select(second => 1000.0 + second), recording.Cues.Select(cue => cue.Time));
        Assert.Empty(recording.Warnings);
    }

    [Theory]
    [InlineData(100.12, 1)]
    [InlineData(99.5, 1)]
    [InlineData(100.12, 12)]
    public void Another_true_rate_and_clumped_stamps_give_no_gap_and_no_drift(double rate, int clump)
    {
        _file.Count(0, 120_000, i => ((i / clump * clump) + ((clump - 1) / 2.0)) / rate);

        var (_, times, gaps) = XdfFixture.Read(_file.Open().Eeg());

        Assert.Empty(gaps);
        Assert.Equal(119_999 / rate, times[^1], 0.005);
    }

    [Theory]
    [InlineData(3, 12.99)]
    [InlineData(-3, 9.99)]
    public void Stamps_that_jump_and_stay_shifted_give_one_gap(double jump, double end)
    {
        var recording = _file.Count(0, 1000, i => (i / 100.0) + (i < 500 ? 0 : jump)).Footers().Open();
        var (_, times, gaps) = XdfFixture.Read(recording.Eeg());

        Assert.Equal([500], gaps);
        Assert.Equal((1000, end), (times.Count, Math.Round(times[^1], 6)));
        Assert.Equal(jump < 0, recording.Warnings.Any(warning => warning.Contains("jump back")));
    }

    [Theory]
    [InlineData(1.7e9, "Unix time")]
    [InlineData(0, "starts from 0")]
    public void Cues_on_another_clock_get_a_warning_that_names_both(double start, string clock)
    {
        var recording = _file.Count(0, 1000, i => start + (i / 100.0)).Text(2, 86_000, "go").Footers().Open();

        Assert.Matches($"'Cues'.*LSL clock.*'Amp'.*{clock}", Assert.Single(recording.Warnings));
    }
}
