using System.Text;
using OnlineBci.Recordings.Files;
using OnlineBci.Recordings.Xdf;

namespace OnlineBci.Recordings.Tests.Xdf;

public class XdfWriterTests
{
    private static readonly DateTimeOffset Started = new(2030, 1, 2, 3, 4, 5, TimeSpan.FromHours(1));

    [Fact]
    public void A_recording_gives_back_its_notes_and_its_whole_models_and_neither_is_a_cue()
    {
        using var folder = new TempFolder();
        string[] models = ["first", new('x', 2 * SampleCursor.MaxTextBytes)];
        uint eeg;
        using (var file = NewFile.Create(folder.File("{time}.xdf"), Started))
        {
            var xdf = new XdfWriter(chunk => file.Write(chunk), Started);
            var modelStream = xdf.AddStream(Describe("OnlineBci-Model", "string", 0));
            eeg = xdf.AddStream(Describe("EEG", "float32", 100));
            xdf.Add(modelStream, models[0], 0);
            xdf.Add<float>(eeg, [1, 2], [0, 0.01]);
            xdf.Add(modelStream, models[1], 0.01);
            xdf.Add(xdf.AddStream(Describe("OnlineBci-Events", "string", 0)), "swap", 0.01);
            xdf.Finish();
        }

        var recording = Recording.Open(folder.File("2030-01-02_03-04-05.xdf"));
        Assert.Equal(models, recording.ServiceModels.Select(model => model.Label));
        Assert.Equal(["swap"], recording.ServiceNotes.Select(note => note.Label));
        Assert.Equal(eeg, recording.Eeg().StreamId);
        Assert.Empty(recording.Cues);
        Assert.Empty(recording.Warnings);
        Assert.Contains("2030-01-02T03:04:05+01:00", File.ReadAllText(recording.Path, Encoding.Latin1));
    }

    private static string Describe(string type, string format, int rate) =>
        $"<info><name>{type}</name><type>{type}</type><channel_count>1</channel_count>"
        + $"<nominal_srate>{rate}</nominal_srate><channel_format>{format}</channel_format></info>";
}
