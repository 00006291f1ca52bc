using OnlineBci.Lsl;

namespace OnlineBci.Tests.Field;

public sealed class ChannelTests(SimulatedPerson person) : FieldTests(person)
{
    [Theory]
    [OnBothBackends("", "AUX Markers SampleCounter ACC_X Trig1 EX1")]
    [OnBothBackends("EEG", "Timestamp Counter Interpolate")]
    public void Extra_channels_are_left_out_and_the_log_says_which(BackendKind backend, string type, string labels)
    {
        var extras = labels.Split(' ');
        var eeg = extras.Index()
            .Aggregate(Clean, (signal, extra) => signal.With(3 * extra.Index, new(extra.Item, "", type), time => 1e4 * time));

        var log = AssertSameDecisions(backend, eeg).Split('\n');

        // A counter on a trigger line is a cue a sample, which must not crowd out the rest.
        Assert.InRange(log.Length, 1, 1000);
        var line = Assert.Single(log, line => line.Contains("Left out"));
        Assert.All(extras, label => Assert.Contains(label, line));
    }

    [Theory]
    [OnBothBackends]
    public void Labels_in_other_spellings_and_another_order_give_the_same_decisions(BackendKind backend)
    {
        var oldNames = new Dictionary<string, string> { ["T7"] = "T3", ["T8"] = "T4", ["P7"] = "T5", ["P8"] = "T6" };
        string Respell(string label, int i) => (i % 3) switch
        {
            0 => $"EEG {label}-Ref",
            1 => (label[0] + label[1..].ToLowerInvariant()).PadRight(4, '.'),
            _ => label.ToUpperInvariant(),
        };

        Assert.Contains(Clean.Channels, channel => oldNames.ContainsKey(channel.Label));
        ChannelInfo[] channels =
            [.. Clean.Channels.Select((c, i) => c with { Label = Respell(oldNames.GetValueOrDefault(c.Label, c.Label), i) })];

        AssertSameDecisions(backend, (Clean with { Channels = channels }).Reversed());
    }

    [Theory]
    [OnBothBackends]
    public void A_stream_without_labels_or_units_is_matched_by_position(BackendKind backend) =>
        AssertSameDecisions(backend, Clean, info: FakeAmplifier.Describe(Clean) with { Channels = [] });

    [Theory]
    [OnBothBackends]
    public void A_stream_without_labels_and_with_another_count_is_flagged_and_explained(BackendKind backend)
    {
        var eeg = Clean.With(0, new(""), _ => 0);
        using var amplifier = new FakeAmplifier(backend, FakeAmplifier.Describe(eeg) with { Channels = [] });
        using var service = Serve(backend, amplifier);

        Assert.Matches("17 channels.*16", service.WaitForLog("matched by position"));
        Assert.Equal(0, service.Reader.Rows().First(row => (row.Quality & DecisionRow.NoModel) != 0).Decision);
    }

    [Theory]
    [OnBothBackends]
    public void Unused_channels_that_were_flat_or_railed_at_calibration_are_not_missed(BackendKind backend)
    {
        static Eeg AsOpenBci(Eeg eeg) => eeg.With(4, new(""), _ => 0).With(9, new(""), _ => -187_500).Described(_ => new(""));

        using var amplifier = new FakeAmplifier(backend, FakeAmplifier.Describe(AsOpenBci(Clean)) with { Channels = [] });
        using var service = new HostedService(backend, amplifier.Name, Person.ModelFor("openbci", AsOpenBci));

        amplifier.Send(AsOpenBci(Clean));

        // Without labels no channel is known to be sensorimotor, so the model is not quite the labelled one.
        var expected = DecisionRow.Decode(Person.Session, Person.ModelFor("unlabelled", eeg => eeg.Described(_ => new(""))));
        AssertSame(expected, [.. service.Reader.Windows().Take(expected.Length)], tolerance: 0.05);
    }
}
