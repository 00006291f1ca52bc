using OnlineBci.Lsl;

namespace OnlineBci.Tests.Field;

/// <summary>A restarted program has left an outlet behind that answers queries and sends nothing.</summary>
public sealed class LingeringOutletTests(SimulatedPerson person) : FieldTests(person)
{
    [Theory]
    [OnBothBackends]
    public void Cues_come_from_whichever_twin_sends(BackendKind backend)
    {
        var info = FakeAmplifier.DescribeMarkers();
        using var old = new FakeAmplifier(backend, info);
        using var service = new HostedService(backend, OnlineBciProcess.UniqueName("eeg"), "", info.Name);
        old.Mark(old.Now, "before");
        service.WaitForCues(1);

        using var restarted = new FakeAmplifier(backend, info);
        var stamp = restarted.Now;
        restarted.Mark(stamp, "after");
        Assert.Equal(stamp, service.WaitForCues(2)[1].Time, 0.01);
        old.Mark(old.Now, "back");

        Assert.Equal(["before", "after", "back"], service.WaitForCues(3).Select(cue => cue.Label));
        Assert.Contains("is published twice", service.Log);
    }

    [Theory]
    [OnBothBackends]
    public void Eeg_comes_from_the_twin_that_sends_from_its_first_sample_on(BackendKind backend)
    {
        var info = FakeAmplifier.Describe(Clean);
        using var sending = new FakeAmplifier(backend, info);
        using var silent = new FakeAmplifier(backend, info);
        using var service = Serve(backend, sending);
        silent.WaitForReader();
        sending.Send(Clean);

        AssertSession(service.Reader);
    }
}
