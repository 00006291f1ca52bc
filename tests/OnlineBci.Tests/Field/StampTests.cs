using OnlineBci.Lsl;

namespace OnlineBci.Tests.Field;

public sealed class StampTests(SimulatedPerson person) : FieldTests(person)
{
    [Theory]
    [OnBothBackends("clumped", 0.12)]
    [OnBothBackends("clumped", 0.5)]
    [OnBothBackends("overlapping", 0.048)]
    public void Chunks_stamped_on_arrival_give_no_false_gap(BackendKind backend, string manner, double chunkSeconds)
    {
        var random = new Random(1);
        double[] delays = [.. Enumerable.Range(0, 1000).Select(_ => 0.08 * random.NextDouble())];
        using var amplifier = new FakeAmplifier(backend, Clean);
        using var service = Serve(backend, amplifier);

        // After every flagged row that is sent while the service waits, since no stamp may lie before those.
        var start = amplifier.Now + 30;
        amplifier.Stamp = time =>
        {
            // A clump has its arrival on every sample. Counting back from the arrival instead makes chunks overlap.
            var chunk = (int)((time / chunkSeconds) + 1e-6);
            return start + delays[chunk] + (manner == "clumped" ? (chunk + 1) * chunkSeconds : time);
        };

        // A last second follows, since a late sample is held until the next ones show that none is missing.
        amplifier.Send(Clean);
        amplifier.Send(Clean.Between(0, 1));

        var live = AssertSession(service.Reader);
        Assert.DoesNotContain("A gap", service.Log);
        Assert.All(live.Zip(live.Skip(1)), pair => Assert.Equal(0.5, pair.Second.Time - pair.First.Time, 0.1));
    }

    [Theory]
    [OnBothBackends(0)]
    [OnBothBackends(60)]
    [OnBothBackends(1000)]
    public void The_stamps_overrule_the_declared_rate_and_the_recording_gives_the_same_rows(BackendKind backend, int declared)
    {
        using var folder = new TempFolder();
        using var amplifier = new FakeAmplifier(backend, FakeAmplifier.Describe(Clean) with { Rate = declared }) { TrueRate = Clean.Rate };
        DecisionRow[] live;
        using (var service = new HostedService(backend, new Wiring(amplifier.Name, Person.Model) { Record = folder.File("session.xdf") }))
        {
            amplifier.Send(Clean);
            live = AssertSession(service.Reader);
            Assert.Contains($"its stamps show {Clean.Rate} Hz", service.Log);
            Assert.DoesNotContain("A gap", service.Log);
        }

        AssertSame(DecisionRow.Decode(folder.File("session.xdf"), Person.Model), live);
    }

    [Theory]
    [OnBothBackends(3)]
    [OnBothBackends(-3)]
    public void Stamps_that_jump_and_stay_shifted_give_one_flagged_gap(BackendKind backend, int jump)
    {
        const int Before = 10;
        using var amplifier = new FakeAmplifier(backend, Clean);
        using var service = Serve(backend, amplifier);
        amplifier.Stamp = time => amplifier.Start + time + (time < Before ? 0 : jump);

        amplifier.Send(Clean.Between(0, Before));
        amplifier.Send(Clean);

        DecisionRow[] live = [.. service.Reader.Windows().Take(WindowsIn(Before) + 1)];
        AssertSame(Person.Decoded.Take(WindowsIn(Before)), live[..^1]);
        Assert.Equal((DecisionRow.Gap, 0), (live[^1].Quality, live[^1].Decision));
        AssertSession(service.Reader);
        Assert.Single(service.Log.Split('\n'), line => line.Contains("A gap"));
    }

    [Theory]
    [OnBothBackends(1.8e9, "Unix time")]
    [OnBothBackends(0.001, "a clock of its own")]
    public void EEG_on_a_foreign_clock_is_aligned_with_the_markers_and_the_log_names_the_clocks(
        BackendKind backend, double origin, string clock)
    {
        using var amplifier = new FakeAmplifier(backend, Clean) { Stamp = time => origin + time };
        Assert.SkipWhen(Math.Abs(amplifier.Now - origin) < 120, "The machine has just started, so its own clock is near 0.");
        using var markers = new FakeAmplifier(backend, FakeAmplifier.DescribeMarkers());
        using var service = Serve(backend, amplifier, markers.Name);
        markers.WaitForReader();
        amplifier.WaitForReader();

        var sentAt = amplifier.Now;
        markers.Mark(sentAt, "with the end of the first window");
        amplifier.Send(Clean.Between(0, 1));
        var first = service.Reader.Windows().First();
        Assert.InRange(first.Time - service.WaitForCues(1)[0].Time, -0.05, amplifier.Now - sentAt + 0.05);

        amplifier.Send(Clean.Between(1, Clean.Seconds));
        AssertSame(Person.Decoded, [first, .. service.Reader.Windows().Take(Person.Decoded.Count - 1)]);

        // The clock is named once LSL has measured its own offset, and a sample has come since.
        bool Named()
        {
            amplifier.Send(Clean.Between(0, 0.02));
            return service.Log.Contains($"is stamped on {clock}");
        }

        Wait.Until(Named, () => service.Log);
        Assert.Contains("not on the LSL clock", service.Log);
    }
}
