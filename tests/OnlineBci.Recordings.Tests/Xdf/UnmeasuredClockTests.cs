namespace OnlineBci.Recordings.Tests.Xdf;

/// <summary>The service's recordings in which a clock offset was taken as 0 until it was measured.</summary>
public sealed class UnmeasuredClockTests
{
    private const double Start = 100_000;

    [Theory]
    [InlineData(600, 600, 1e-6)]
    [InlineData(86_400, 86_400, 1e-6)]
    [InlineData(-20, -20, 1e-6)]
    [InlineData(0.5, 0, 1e-6)]
    [InlineData(600, 86_400, 0.011)]
    [InlineData(0.0001, 30, 0.011)]
    public void Samples_and_early_cues_open_at_their_true_times(double eegLead, double cueLead, double tolerance)
    {
        using var file = new XdfFixture().Stream(3, "OnlineBci", "BCI", "float32", "2").Offset(3, Start, 0);
        file.Eeg().Offset(1, Start + eegLead, 0).Count(0, 20, Stamp);
        file.Markers().Offset(2, Start, 0).Text(2, Start + 0.2 + cueLead, "early");
        file.Count(20, 480, Stamp).Offset(1, Start + 5 + eegLead, -eegLead).Text(2, Start + 5, "later");
        file.Count(500, 500, Stamp).Offset(1, Start + 10 + eegLead, -eegLead).Text(2, Start + 10, "last");

        var recording = file.Footers().Open();
        var (_, times, gaps) = XdfFixture.Read(recording.Eeg());

        Assert.Empty(gaps);
        Assert.All(times, (time, i) => Assert.Equal(Start + (i / 100.0), time, 1e-6));
        Assert.Equal([0.2, 5, 10], recording.Cues.Select(cue => cue.Time - Start), (a, b) => Math.Abs(a - b) < tolerance);
        Assert.Equal(tolerance > 0.01, recording.Warnings.Any(warning => warning.Contains("placed by when they came")));

        double? Stamp(int i) => Start + eegLead + (i / 100.0);
    }

    [Fact]
    public void A_cue_in_a_pause_of_the_amplifier_stays_where_it_is()
    {
        using var file = new XdfFixture().Stream(3, "OnlineBci", "BCI", "float32", "2").Offset(3, Start, 0);
        file.Eeg().Offset(1, Start, 1e-5).Count(0, 100, i => Start + (i / 100.0));
        file.Numbers(3, (Start + 300, [0])).Markers().Text(2, Start + 300.2, "alone");

        Assert.Equal(Start + 300.2, file.Footers().Open().Cues.Single().Time);
    }

    [Theory]
    [InlineData("<measured_clock_offsets>true</measured_clock_offsets>", 600, 2)]
    [InlineData("", 100, 200)]
    public void Cues_stay_in_a_file_of_measured_offsets_and_where_they_only_outran_the_eeg(string header, double first, double second)
    {
        using var file = new XdfFixture().Chunk(1, System.Text.Encoding.UTF8.GetBytes($"<info>{header}</info>"));
        file.Stream(3, "OnlineBci", "BCI", "float32", "2").Offset(3, Start, 0);
        file.Eeg().Offset(1, Start, 1e-5).Count(0, 100, i => Start + (i / 100.0));
        file.Markers().Text(2, Start + first, "first").Text(2, Start + second, "second");

        Assert.Equal(Start + first, file.Footers().Open().Cues.Single(cue => cue.Label == "first").Time);
    }
}
