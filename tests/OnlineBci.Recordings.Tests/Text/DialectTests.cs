using OnlineBci.Core.Signals;

namespace OnlineBci.Recordings.Tests.Text;

public sealed class DialectTests : TextFiles
{
    private const string OpenVibeHeader = "Time:128Hz,Epoch,C3,C4,Event Id,Event Date,Event Duration\n";

    [Fact]
    public void OpenViBEs_events_have_their_own_dates_and_durations()
    {
        static string Events(int row) => row switch
        {
            64 => "770:33282,10.5:10.504,4:0",
            65 => "770,10.51,0",
            _ => ",,",
        };

        var recording = Open(OpenVibeHeader + Rows(200, i => $"{10 + (i / 128.0)},{i / 32},{i % 7}.5,2.5,{Events(i)}"));

        Assert.Equal(["C3", "C4"], recording.Eeg().Layout.ChannelNames());
        Assert.Equal(128, recording.Eeg().Layout.Rate);
        Assert.Equal(
            [new Cue(0.5, "770", 4), new(0.504, "33282"), new(0.51, "770")],
            recording.Cues.Select(cue => cue with { Time = Math.Round(cue.Time, 6) }));
    }

    [Fact]
    public void OpenViBEs_events_need_a_date_each() =>
        Assert.Contains("line 5", Refusal(OpenVibeHeader + Rows(9, i => $"{i / 128.0},0,1.5,2.5,{(i == 3 ? "770:1,0.02,0:0" : ",,")}")));

    [Theory]
    [InlineData(32, 0, 1, 16, "\t")] // Cyton with Daisy
    [InlineData(24, 0, 1, 8, ",")] // Cyton
    [InlineData(15, 0, 1, 4, "\t")] // Ganglion
    [InlineData(19, 15, 0, 8, "\t")] // Unicorn
    [InlineData(12, 0, 1, 8, ",")] // Crown
    [InlineData(12, 0, 1, 4, ",")] // BrainBit
    [InlineData(27, 0, 1, 12, "\t")] // No known board
    public void BrainFlows_columns_are_found_without_a_header(int width, int counter, int first, int channels, string separator)
    {
        var random = new Random(1);
        double Value(int row, int column) =>
            column == width - 1 ? (row == 250 ? 770 : 0)
            : column == width - 2 ? 1.7e9 + (row / 250.0)
            : column == counter ? row % 256
            : column >= first && column < first + channels ? (1000 * column) + (20 * random.NextDouble())
            : column == first + channels ? 0.01 * random.NextDouble()
            : 192;
        string Line(int row) =>
            string.Join(separator, Enumerable.Range(0, width).Select(column => FormattableString.Invariant($"{Value(row, column):F6}")));

        var recording = Open(Rows(500, row => $"{Line(row)}"));

        Assert.Equal(250, recording.Eeg().Layout.Rate);
        Assert.Equal(channels, recording.Eeg().Layout.Channels.Count);
        Assert.Equal(Enumerable.Range(first, channels), Values(recording).Take(channels).Select(value => (int)(value / 1000)));
        Assert.Equal(new Cue(1, "770"), Assert.Single(recording.Cues));
    }
}
