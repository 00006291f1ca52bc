using System.Text.Json.Nodes;
using OnlineBci.Core.Signals;

namespace OnlineBci.Recordings.Tests;

public class RealFileTests
{
    [Theory]
    [InlineData("edf/bv_export_edf+.edf")]
    [InlineData("edf/duplicate_channel_labels.edf")]
    [InlineData("edf/test_edf_stim_channel.edf")]
    [InlineData("edf/test_subsecond.edf")]
    [InlineData("edf/test_uneven_samp.edf")]
    [InlineData("gdf/MI128.gdf", "more-formats")]
    [InlineData("gdf/test_gdf125.gdf", "more-formats")]
    [InlineData("gdf/test_gdf222.gdf", "more-formats")]
    [InlineData("bci2000/eeg1_1.dat", "more-formats")]
    [InlineData("bci2000/StimulusPresentationS001R01.dat", "more-formats")]
    [InlineData("brainvision/test_VAmp.ahdr", "more-formats")]
    public void Files_of_other_programs_read_as_in_Python(string name, string folder = "formats")
    {
        var expected = JsonNode.Parse(File.ReadAllText(Shared.Require($"data/{folder}/expected.json")))![name]!;
        var recording = Recording.Open(Shared.Require($"data/{folder}/{name}"));
        var (first, layout) = (expected["first_channel"]!, recording.Signals[0].Layout);
        var scale = VoltageUnit.ToMicrovolts(layout.Channels[0].Unit) ?? 1;
        var values = recording.Signals[0].Read()
            .SelectMany(block => block.Values.ToArray().Chunk(layout.Channels.Count).Select(sample => sample[0] * scale))
            .ToArray();
        var mean = values.Average();

        Assert.Equal((string?)first["label"] ?? "", layout.Channels[0].Label);
        Assert.Equal((double)first["rate"]!, layout.Rate);
        Assert.Equal((int)first["samples"]!, values.Length);
        Assert.Equal((double)first["mean"]!, mean, Math.Abs(mean) * 1e-6);
        var deviation = Math.Sqrt(values.Average(value => (value - mean) * (value - mean)));
        Assert.Equal((double)first["std"]!, deviation, deviation * 1e-6);
        Assert.Equal((int)expected["text_markers"]!, recording.Markers.Count);
    }

    [Theory]
    [InlineData("physionet", 64, 160, "T1")]
    [InlineData("peterson", 15, 125, "OVTK_GDF_Right")]
    public void Public_imagery_recordings_read_cleanly(string folder, int channels, double rate, string cueLabel)
    {
        var paths = Directory.GetFiles(Shared.Require($"data/{folder}"), "*.edf", SearchOption.AllDirectories);
        Assert.NotEmpty(paths);
        Assert.All(paths.Select(path => Recording.Open(path)), recording =>
        {
            var signal = recording.Eeg();
            var seconds = signal.Read().Sum(block => block.Times.Length) / rate;
            Assert.Empty(recording.Warnings);
            Assert.Equal(rate, signal.Layout.Rate);
            Assert.Equal(channels, signal.Layout.Channels.Count(channel => ScalpPosition.Of(channel.Label) is not null));
            Assert.InRange(recording.Cues.Last(cue => cue.Label == cueLabel).Time, seconds / 2, seconds);
        });
    }
}
