using OnlineBci.Core.Signals;

namespace OnlineBci.Core.Tests.Signals;

public class ScalpPositionTests
{
    [Theory]
    [InlineData("Cz", 0, 0)]
    [InlineData("C3..", -0.4, 0)]
    [InlineData("T4", 0.8, 0)]
    [InlineData("T9", -1, 0)]
    [InlineData("FPz", 0, 0.8)]
    [InlineData("Pz", 0, -0.4)]
    [InlineData("IZ", 0, -1)]
    [InlineData("O1", -0.247, -0.761)]
    [InlineData("F8", 0.647, 0.470)]
    public void Landmarks_lie_at_their_percentages(string label, double x, double y)
    {
        var projected = ScalpPosition.Of(label)!.Value.Projected;
        Assert.Equal(x, projected.X, 1e-3);
        Assert.Equal(y, projected.Y, 1e-3);
    }

    [Fact]
    public void Every_label_of_the_cap_has_its_own_place_on_the_sphere()
    {
        var labels = File.ReadAllLines(Shared.Require("data/montage-74.txt")).Concat(["Af7.", "P5.."]);
        var places = labels.Select(label => ScalpPosition.Of(label)!.Value).ToArray();
        Assert.All(places, place => Assert.Equal(1, double.Hypot(double.Hypot(place.X, place.Y), place.Z), 1e-12));
        Assert.All(places, place => Assert.Single(places, other => place.AngleTo(other) < 0.1));
    }

    [Theory]
    [InlineData("Fc5.", "FC5")]
    [InlineData("CZ", "Cz")]
    [InlineData("EEG FP1-Ref", "Fp1")]
    [InlineData("Afz.", "AFz")]
    [InlineData("t3", "T3")]
    [InlineData(" my Zone. ", "my Zone.")]
    [InlineData("FP1-F7", "FP1-F7")]
    public void Only_known_electrodes_are_respelled(string label, string shown) => Assert.Equal(shown, ChannelLabels.Display(label));

    [Fact]
    public void Other_labels_have_no_place() =>
        Assert.All(["", "Ch1", "A12", "Fp1-F7", "C11", "T1", "O5"], label => Assert.Null(ScalpPosition.Of(label)));
}
