using System.Collections.Concurrent;
using OnlineBci.Lsl;
using OnlineBci.Sessions.Pipeline;

namespace OnlineBci.Tests.Sinks;

/// <summary>An output that the product lacks, written as a contributor would.</summary>
public sealed class NewSinkTests(SimulatedPerson person)
{
    [Fact]
    public void A_new_sink_is_told_the_decisions_that_the_stream_carries()
    {
        var onsets = new ConcurrentQueue<double>();
        using var amplifier = new FakeAmplifier(BackendKind.Managed, person.Eeg);
        using var service = new HostedService(BackendKind.Managed, amplifier.Name, person.Model);
        service.Workflow.Session.Attach(new OnsetSink(onsets.Enqueue));

        amplifier.Send(person.Eeg);
        DecisionRow[] rows = [.. service.Reader.Windows().Take(person.Decoded.Count)];

        double[] expected = [.. rows.Where((row, i) => row.Decision == 1 && (i == 0 || rows[i - 1].Decision == 0)).Select(row => row.Time)];
        Assert.NotEmpty(expected);
        Wait.Until(() => onsets.Count >= expected.Length, () => $"{onsets.Count} of {expected.Length} onsets came.");
        Assert.Equal(expected, onsets, (a, b) => Math.Abs(a - b) < 0.1);
    }
}

/// <summary>The example of CONTRIBUTING.md.</summary>
internal sealed class OnsetSink(Action<double> onImagery) : ISessionSink
{
    private bool _wasImagery;

    public void Write(SessionEvent e)
    {
        if (e is Decided(var decision, var stamp))
        {
            if (decision.Imagery && !_wasImagery)
            {
                onImagery(stamp);
            }

            _wasImagery = decision.Imagery;
        }
    }
}
