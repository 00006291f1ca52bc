using OnlineBci.Core;
using OnlineBci.Core.Paradigms;
using OnlineBci.Core.Signals;
using OnlineBci.Lsl;

namespace OnlineBci.Tests.Field;

/// <summary>Each source cues imagery at 2 s and rest at 8 s, in its own way.</summary>
public sealed class CueTests(SimulatedPerson person) : FieldTests(person)
{
    private const double ImageryAt = 2, RestAt = 8;

    [Theory]
    [OnBothBackends(ChannelFormat.Int32)]
    [OnBothBackends(ChannelFormat.String)]
    public void Graz_codes_mean_only_what_the_user_says(BackendKind backend, ChannelFormat format)
    {
        var cues = Receive(
            backend,
            FakeAmplifier.DescribeMarkers(format),
            [(1, ["768"]), (ImageryAt, ["769"]), (6, ["800"]), (7, ["768"]), (RestAt, ["770"]), (12, ["800"])]);

        AssertTrials(cues, "769", "770");
        Assert.Equal([false, true], new Paradigm(["770"], ["769"]).Epochs([cues]).Select(trial => trial.State == MentalState.Imagery));
        Assert.Contains("'770'", Assert.Throws<InputException>(() => new Paradigm(["right"], ["769"]).Epochs([cues])).Message);
    }

    [Theory]
    [OnBothBackends("OVTK_GDF_Right", "OVTK_GDF_Left", "OVTK_GDF_Right", "OVTK_GDF_Left")]
    [OnBothBackends("1.000000000000000", "2.000000000000000", "1", "2")]
    [OnBothBackends("S  1", "S  2", "S1", "S  2")]
    [OnBothBackends("Stimulus|S  1", "Stimulus|S  2", "S  1", "S2")]
    [OnBothBackends("mi,2,1,0.5", "mi,2,0,0.5", "mi,2,1,0.5", "mi,2,0,0.5")]
    public void Text_cues_become_trials(BackendKind backend, string imagerySent, string restSent, string imagery, string rest)
    {
        var info = FakeAmplifier.DescribeMarkers(channels: imagerySent.Split('|').Length);

        AssertTrials(Receive(backend, info, [(ImageryAt, imagerySent.Split('|')), (RestAt, restSent.Split('|'))]), imagery, rest);
    }

    [Theory]
    [OnBothBackends]
    public void PhysioNet_cues_from_the_MNE_LSL_player_keep_their_durations_and_their_stamps_in_the_future(BackendKind backend)
    {
        ChannelInfo[] labels = [new("T0"), new("T1"), new("T2")];
        var info = FakeAmplifier.DescribeMarkers(ChannelFormat.Double64, labels.Length) with { Type = "annotations", Channels = labels };

        var cues = Receive(backend, info, [(ImageryAt, ["0", "0", "4.1"]), (RestAt, ["4.1", "0", "0"])]);

        AssertTrials(cues, "T2", "T0", seconds: 4.1);
    }

    [Theory]
    [OnBothBackends("Markers", -1, 0)]
    [OnBothBackends("Status", 0x1F0000, 0x1F0000)]
    public void A_trigger_channel_in_the_EEG_gives_a_cue_for_each_pulse(BackendKind backend, string label, int idle, int highBits)
    {
        double Trigger(double time) => time switch
        {
            >= ImageryAt and < ImageryAt + 0.1 => highBits + 1,
            >= RestAt and < RestAt + 0.1 => highBits + 2,
            _ => idle,
        };

        var eeg = Clean.With(Clean.Channels.Length, new(label), Trigger);
        using var amplifier = new FakeAmplifier(backend, eeg);
        using var service = Serve(backend, amplifier);

        amplifier.Send(eeg);

        AssertSession(service.Reader);
        Cue[] cues = [.. service.WaitForCues(2).Select(cue => cue with { Time = cue.Time - amplifier.Start })];
        Assert.Equal(["1", "2"], cues.Select(cue => cue.Label));
        AssertTrials(cues, "1", "2");
    }

    private static void AssertTrials(Cue[] cues, string imagery, string rest, double seconds = 4)
    {
        var trials = new Paradigm([imagery], [rest]).Epochs([cues]);
        Assert.Equal([true, false], trials.Select(trial => trial.State == MentalState.Imagery));

        // The clock offset is measured, even on one machine.
        Assert.Equal(ImageryAt, trials[0].Start, 0.05);
        Assert.Equal(RestAt, trials[1].Start, 0.05);
        Assert.All(trials, trial => Assert.Equal(seconds, trial.End - trial.Start, 1e-6));
    }

    /// <summary>The cues that the service makes of some markers, timed like them from the stream's start.</summary>
    private Cue[] Receive(BackendKind backend, StreamInfo info, (double Time, string[] Values)[] sent)
    {
        using var markers = new FakeAmplifier(backend, info);
        using var service = new HostedService(backend, OnlineBciProcess.UniqueName("eeg"), Person.Model, markers.Name);
        Array.ForEach(sent, marker => markers.Mark(markers.Start + marker.Time, marker.Values));

        var cues = service.WaitForCues(sent.Length);
        Assert.All(cues, cue => service.WaitForLog($"Cue '{cue.Label}'"));
        return [.. cues.Select(cue => cue with { Time = cue.Time - markers.Start })];
    }
}
