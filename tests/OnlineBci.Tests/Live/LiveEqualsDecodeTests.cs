using OnlineBci.Lsl;
using OnlineBci.Recordings;

namespace OnlineBci.Tests.Live;

public sealed class LiveEqualsDecodeTests(SimulatedPerson person)
{
    [Fact]
    public void A_simulated_session_gives_the_same_rows_live_as_from_its_file() =>
        AssertLiveEquals(person.Decoded, person.Session, person.Model, BackendKind.Managed, BackendKind.Managed);

    [Theory]
    [InlineData(BackendKind.Managed)]
    [InlineData(BackendKind.Liblsl)]
    public void The_rows_are_the_same_with_liblsl_as_amplifier_and_reader(BackendKind service)
    {
        Shared.RequireLiblsl();
        AssertLiveEquals(person.Decoded, person.Session, person.Model, service, BackendKind.Liblsl);
    }

    [Theory]
    [InlineData(BackendKind.Managed, BackendKind.Managed)]
    [InlineData(BackendKind.Managed, BackendKind.Liblsl)]
    [InlineData(BackendKind.Liblsl, BackendKind.Liblsl)]
    public void Real_EEG_gives_the_same_rows_live_as_from_its_file(BackendKind service, BackendKind peers)
    {
        static string Recording(string run) => Shared.Require($"data/physionet/S004/S004R{run}.edf");

        if (peers == BackendKind.Liblsl)
        {
            Shared.RequireLiblsl();
        }

        using var folder = new TempFolder();
        var model = folder.File("model.json");
        OnlineBciProcess.Run("calibrate", Recording("04"), Recording("08"), "--mi", "T1,T2", "--rest", "T0", "--out", model).Succeeded();

        AssertLiveEquals(DecisionRow.Decode(Recording("12"), model), Recording("12"), model, service, peers);
    }

    private static void AssertLiveEquals(
        IReadOnlyList<DecisionRow> decoded, string recording, string model, BackendKind backend, BackendKind peers)
    {
        Assert.Contains(decoded, row => row.State == "imagery");
        Assert.Contains(decoded, row => row.State == "rest");
        using var service = new RunningService(model, backend, peers);

        // No faster, since a closing outlet drops what a busy machine has not yet sent.
        using var replay = service.Replay(recording, speed: 15, peers);

        DecisionRow[] live = [.. service.Reader.Windows().Take(decoded.Count)];

        replay.WaitForExit().Succeeded();
        Assert.DoesNotMatch("Overload|A gap", service.Process.Log);
        Assert.All(decoded.Zip(live), pair =>
        {
            var (expected, actual) = pair;
            Assert.Equal((expected.Decision, expected.Quality, expected.J), (actual.Decision, actual.Quality, actual.J));
            AssertClose(expected.Probability, actual.Probability);
            AssertClose(expected.Llr, actual.Llr);
            AssertClose(expected.WindowLlr, actual.WindowLlr);
            AssertClose(expected.GraphLlr, actual.GraphLlr);

            // Live stamps carry a measured clock offset, so they are only asked to name the same hop.
            Assert.Equal(expected.Time - decoded[0].Time, actual.Time - live[0].Time, 0.2);
        });
        var worst = decoded.Zip(live, (expected, actual) => Math.Abs(expected.Llr - actual.Llr)).Max();
        TestContext.Current.TestOutputHelper?.WriteLine($"{live.Length} rows; the LLRs differ by at most {worst}.");
    }

    // Two steps of a float32 at 1.
    private static void AssertClose(float expected, float actual) =>
        Assert.Equal(expected, actual, 2.4e-7 * Math.Max(1, Math.Abs(expected)));
}
