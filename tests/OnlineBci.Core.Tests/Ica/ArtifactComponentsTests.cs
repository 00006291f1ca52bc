using OnlineBci.Core.Preprocessing;
using OnlineBci.Core.Signals;
using OnlineBci.Core.Simulation;

namespace OnlineBci.Core.Tests.Ica;

public sealed class ArtifactComponentsTests(ITestOutputHelper output)
{
    private static readonly Scene Quiet = Scene.Simulate(16);
    private static readonly Scene Blinking = Scene.Simulate(16, blinksPerMinute: 15);
    private static readonly double[] Pulse = Scene.Spikes(0.8, 0.9);

    [Theory]
    [InlineData(16, false)]
    [InlineData(16, true)]
    [InlineData(74, false)]
    [InlineData(74, true)]
    [InlineData(256, false)]
    public void Blinks_go_from_a_later_session_and_the_brain_signal_stays(int channels, bool eog)
    {
        var scene = Scene.Simulate(channels, blinksPerMinute: 15);

        var cleaning = (eog ? scene.WithEog() : scene).Find();

        Assert.Matches("^ocular, strongest at (FP|AF|E[0-9])", Assert.Single(cleaning.Removed));
        AssertCleans(Scene.Simulate(channels, blinksPerMinute: 15, seed: 2), cleaning);
    }

    [Fact]
    public void An_average_reference_is_no_obstacle()
    {
        var scene = Blinking.AverageReferenced();
        AssertCleans(scene, scene.Find());
    }

    [Fact]
    public void Numbered_electrodes_are_cleaned_only_with_an_EOG_channel()
    {
        AssertUntouched(Blinking.Unlabelled().Find());
        AssertCleans(Blinking, Blinking.WithEog().Unlabelled().Find());
    }

    [Fact]
    public void The_frontal_channels_stand_in_for_a_dead_EOG_channel() =>
        AssertCleans(Blinking, (Blinking with { Extra = [("EOG", new double[Scene.Samples])] }).Find());

    [Fact]
    public void A_dropout_and_a_huge_transient_do_not_spoil_the_fit()
    {
        var faulty = Blinking.Artifact.Clone();
        faulty[5_500, 3] = double.NaN;
        faulty[12_300].Fill(1e5);
        AssertCleans(Blinking, (Blinking with { Artifact = faulty }).Find());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_heartbeat_goes_with_or_without_an_ECG_channel(bool ecg)
    {
        var noise = new Random(2);
        double[] lead = [.. Pulse.Select(value => (900 * value) + noise.Next(40))];
        var scene = Quiet.Plus(Pulse, HeartField) with { Extra = ecg ? [("ECG", lead)] : [] };

        var cleaning = scene.Find();

        Assert.StartsWith("cardiac", Assert.Single(cleaning.Removed), StringComparison.Ordinal);
        AssertCleans(scene, cleaning);
    }

    [Fact]
    public void Irregular_spikes_are_no_heartbeat() => AssertUntouched(Quiet.Plus(Scene.Spikes(0.3, 1.8), HeartField).Find());

    [Fact]
    public void A_source_over_the_motor_cortex_stays_even_if_it_follows_the_ECG()
    {
        var scene = Quiet.Plus(Pulse, place => 80 * Math.Exp(-4 * place.AngleTo(SimulatedCap.PlaceOf("C3"))));
        AssertUntouched((scene with { Extra = [("ECG", [.. Pulse.Select((value, t) => (900 * value) + (t % 2))])] }).Find());
    }

    [Theory]
    [InlineData(4)]
    [InlineData(16)]
    [InlineData(74)]
    public void Nothing_is_removed_from_a_clean_signal(int channels)
    {
        var scene = Scene.Simulate(channels);
        AssertUntouched(scene.Find());
        AssertUntouched(scene.WithEog().Find());
    }

    [Fact]
    public void The_same_recording_gives_the_same_matrix() => Assert.Equal(Blinking.Find().Matrix, Blinking.Find().Matrix);

    // The heart is far away, so its field is a smooth slope across the head.
    private static double HeartField(ScalpPosition place) => 40 * (1 - place.Z) * (place.X + (0.5 * place.Y));

    private static void AssertUntouched(IcaCleaning cleaning)
    {
        Assert.Empty(cleaning.Removed);
        Assert.All(cleaning.Matrix, (row, i) => Assert.Equal(row.Select((_, j) => i == j ? 1.0 : 0), row));
    }

    private void AssertCleans(Scene scene, IcaCleaning cleaning)
    {
        double gone = scene.ArtifactGone(cleaning), kept = scene.BrainKept(cleaning, scene.Labels);
        var central = scene.BrainKept(cleaning, "C3", "Cz", "C4");
        output.WriteLine($"{gone:P2} of the artifact goes; {kept:P2} of the brain signal stays, {central:P2} at C3, Cz and C4.");
        Assert.InRange(gone, 0.95, 1);
        Assert.InRange(kept, 0.8, 1);
        Assert.InRange(central, 0.95, 1);
    }
}
