using OnlineBci.Lsl;
using OnlineBci.Recordings;
using OnlineBci.Recordings.Files;
using OnlineBci.Sessions.Pipeline;
using OnlineBci.Tests.Field;

namespace OnlineBci.Tests.Sinks;

public sealed class RecordingTests(SimulatedPerson person) : FieldTests(person), IDisposable
{
    private readonly TempFolder _folder = new();

    private string File => _folder.File("session.xdf");

    public void Dispose() => _folder.Dispose();

    [Theory]
    [OnBothBackends]
    public void Decoding_a_recording_gives_the_live_rows_across_a_gap_a_swap_and_a_reconnection(BackendKind backend)
    {
        var (info, model, live) = (FakeAmplifier.Describe(Clean), _folder.File("model.json"), new List<DecisionRow>());
        System.IO.File.Copy(Person.Model, model);
        using (var service = new HostedService(backend, new Wiring(info.Name, model) { Record = File }))
        {
            void Expect(int rows) => live.AddRange(service.Reader.Rows().Where(row => row.Quality == 0).Take(rows));
            using (var first = new FakeAmplifier(backend, info))
            {
                first.Send(Clean.Between(0, 4.2));
                first.Stamp = time => first.Start + time + 3;
                first.Send(Clean.Between(7, 11));
                Expect(2 * WindowsIn(4));
                System.IO.File.SetLastWriteTimeUtc(model, DateTime.UtcNow.AddSeconds(5));
                service.WaitForLog("Swapped the model");
                first.Send(Clean.Between(11, 15));
                Expect(8);
            }

            // Its stamps go on as if nothing had happened, so only the service's own note tells of the reset.
            using var second = new FakeAmplifier(backend, info with { SourceId = "new" });
            second.Stamp = time => live[^1].Time + (1 / Clean.Rate) + time;
            second.Send(Clean.Between(20, 24));
            Expect(WindowsIn(4));
        }

        var decoded = DecisionRow.Decode(File, model).Where(row => row.Quality == 0).ToArray();
        Assert.Equal(live.Select(row => row with { Time = 0 }), decoded.Select(row => row with { Time = 0 }));
        Assert.All(live.Zip(decoded), pair => Assert.Equal(pair.First.Time - live[0].Time + 1, pair.Second.Time, 0.02));
    }

    [Fact]
    public void A_session_replays_row_for_row_across_its_models_if_decode_is_given_the_first()
    {
        var info = FakeAmplifier.Describe(Clean);
        var first = ModelFile.Load(Person.Model);
        var other = ModelFile.Load(Person.OtherModel);
        var live = new List<DecisionRow>();
        using (var service = new HostedService(BackendKind.Managed, new Wiring(info.Name, Person.Model) { Record = File }))
        {
            var session = service.Workflow.Session;
            void Expect(int rows) => live.AddRange(service.Reader.Rows().Where(row => row.Quality == 0).Take(rows));
            using (var amplifier = new FakeAmplifier(BackendKind.Managed, info))
            {
                amplifier.Send(Clean.Between(0, 4));
                Expect(WindowsIn(4));
                session.UseModel(other);
                amplifier.Send(Clean.Between(4, 10));
                Expect(12);
            }

            // With no stream there is no swap to note, and the model begins at the next reset.
            Wait.Until(() => session.Health.Stream is null, () => service.Log);
            session.UseModel(first);
            using var successor = new FakeAmplifier(BackendKind.Managed, info with { SourceId = "new" });
            successor.Stamp = time => live[^1].Time + 1 + time;
            successor.Send(Clean.Between(20, 24));
            Expect(WindowsIn(4));
        }

        Assert.Equal([(float)first.J, (float)other.J, (float)first.J], [live[0].J, live[WindowsIn(10) - 1].J, live[^1].J]);
        Assert.Equal(
            live.Select(row => row with { Time = 0 }),
            DecisionRow.Decode(File, Person.Model).Where(row => row.Quality == 0).Select(row => row with { Time = 0 }));
        Assert.DoesNotContain("another model", OnlineBciProcess.Run("decode", File, "--model", Person.Model).Log);

        Assert.All(DecisionRow.Decode(File, Person.OtherModel), row => Assert.Equal((float)other.J, row.J));
        Assert.Matches("warning: .*another model", OnlineBciProcess.Run("decode", File, "--model", Person.OtherModel).Log);
    }

    [Fact]
    public void An_overload_of_the_decoder_costs_the_recording_no_sample()
    {
        using var amplifier = new FakeAmplifier(BackendKind.Managed, Clean);
        using (var service = new HostedService(BackendKind.Managed, new Wiring(amplifier.Name, Person.Model) { Record = File }))
        {
            var stall = new Stall(Clean.Samples.Length);
            service.Workflow.Session.Attach(stall);
            amplifier.Send(Clean);
            service.WaitForLog("Overload");
            Wait.Until(() => stall.IsThrough, () => service.Log);
        }

        Assert.Equal(Clean.Samples.SelectMany(sample => sample).Select(value => (float)value), Values(Recording.Open(File).Eeg()));
    }

    [Fact]
    public void A_replay_is_recorded_whole_with_its_cues_the_decisions_and_the_model()
    {
        using (var service = new RunningService(Person.Model, flags: ["--record", File]))
        {
            using var replay = service.Replay(Person.Session, speed: 5);
            AssertSession(service.Reader);
            replay.WaitForExit().Succeeded();
            Assert.DoesNotContain("INCOMPLETE", service.Process.Stop().Succeeded().Log);
        }

        var (original, recorded) = (Recording.Open(Person.Session), Recording.Open(File));
        Assert.Empty(recorded.Warnings);
        Assert.Equal(original.Eeg().Layout.Channels, recorded.Eeg().Layout.Channels);
        Assert.Equal(Values(original.Eeg()), Values(recorded.Eeg()));

        // A busy machine may find the marker stream only after its first cue.
        var start = recorded.Eeg().Read().First().Times.Span[0];
        Assert.InRange(recorded.Cues.Count, original.Cues.Count - 2, original.Cues.Count);
        Assert.All(original.Cues.TakeLast(recorded.Cues.Count).Zip(recorded.Cues), pair =>
        {
            Assert.Equal(pair.First.Label, pair.Second.Label);
            Assert.Equal(pair.First.Time, pair.Second.Time - start, 0.05);
        });
        Assert.Equal(4, recorded.Cues[^1].Duration);

        var rows = Values(recorded.Signals.Single(signal => signal.Type == "BCI")).Chunk(7).Select(row => DecisionRow.Of(0, row));
        Assert.Equal(Person.Decoded.Select(row => row with { Time = 0 }), rows.Where(row => row.Quality == 0));
        Assert.True(System.IO.File.ReadAllBytes(File).AsSpan().IndexOf(System.IO.File.ReadAllBytes(Person.Model)) > 0);
    }

    [Fact]
    public void A_killed_service_leaves_a_file_that_opens()
    {
        using (var service = new RunningService(Person.Model, flags: ["--record", File]))
        {
            using var amplifier = new FakeAmplifier(BackendKind.Managed, Clean, service.Stream);
            amplifier.Send(Clean);
            Wait.Until(
                () => Recording.Open(File).Signals.Any(signal => Values(signal).Length == Clean.Samples.Sum(sample => sample.Length)),
                () => "Nothing was saved.");
        }

        Assert.Equal(Person.Decoded.Select(row => row.Llr), DecisionRow.Decode(File, Person.Model).Select(row => row.Llr));
    }

    [Theory]
    [InlineData("run", "--record")]
    [InlineData("simulate", "--seconds", "1", "--out")]
    public void A_recording_never_replaces_a_file(params string[] command)
    {
        System.IO.File.WriteAllText(File, "precious");
        OnlineBciProcess.Run([.. command, File]).Refused("never replaces", "another name");
        Assert.Equal("precious", System.IO.File.ReadAllText(File));
    }

    [Fact]
    public void A_simulated_file_calibrates()
    {
        OnlineBciProcess.Run("simulate", "--channels", "8", "--seconds", "70", "--out", File).Succeeded();
        Assert.Equal(8 * 250 * 70, Values(Recording.Open(File).Eeg()).Length);
        var fit = OnlineBciProcess.Run(
            "calibrate", File, "--mi", "mi", "--rest", "rest", "--detector", "graph", "--out", _folder.File("m.json"));
        Assert.Contains("8 channels at 250 Hz", fit.Succeeded().Output);
    }

    private static float[] Values(RecordedSignal signal) =>
        [.. signal.Read().SelectMany(block => block.Values.ToArray()).Select(value => (float)value)];

    /// <summary>Holds up the deciding thread at the first chunk, until those behind it are stale.</summary>
    private sealed class Stall(int samples) : ISessionSink
    {
        public bool IsThrough { get; private set; }

        public void Write(SessionEvent e)
        {
            if (e is SampleChunk chunk)
            {
                Thread.Sleep(TimeSpan.FromSeconds(chunk.First == 0 ? 4 : 0));
                IsThrough = chunk.First + chunk.Stamps.Length == samples;
            }
        }
    }
}
