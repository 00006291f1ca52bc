using System.Diagnostics;
using System.Globalization;
using OnlineBci.Lsl;
using OnlineBci.Recordings;

namespace OnlineBci.Tests.Lab;

/// <summary>An amplifier, a stimulus program, the service and an app, each on a computer with its own clock.</summary>
public sealed class LabTests
{
    private const string Peer = "OnlineBci.Reliability";
    private const int CalibrationSeconds = 310;
    private const int FeedbackEnd = 350;
    private const double Tolerance = 0.002;

    [Theory]
    [OnBothBackends]
    public void A_lab_of_four_computers_goes_from_calibration_to_feedback_with_each_cue_at_its_sample(BackendKind backend)
    {
        Shared.RequireLiblsl();
        Computer.Require();
        using var data = new TempFolder();
        var person = SimulatedPerson.Record(data.File("person.edf"), seed: 1, seconds: FeedbackEnd + 10);
        using Computer hub = new(1000), amplifierHost = new(1600), stimulusHost = new(87_400), appHost = new(0);
        Array.ForEach([amplifierHost, stimulusHost, appHost], hub.Link);
        using var service = hub.Start(
            "online-bci", "run", "--backend", $"{backend}", "--scope", "link", "--markers", "Stimuli", "--mi", "mi", "--rest", "rest",
            "--trials", "25", "--data", data.Path, "--record", data.File("session.xdf"));
        using var app = appHost.Start(Peer, "lab-app");
        app.WaitFor("ready");
        using var amplifier = amplifierHost.Start(Peer, "lab-amplifier", person);
        using var stimuli = stimulusHost.Start(Peer, "lab-stimuli", person);
        service.WaitFor("Connected to 'Amplifier'");
        service.WaitFor("Connected to 'Stimuli'");

        var origin = (double)Stopwatch.GetTimestamp() / Stopwatch.Frequency;
        void Play(int from, int to)
        {
            amplifier.Tell(FormattableString.Invariant($"{origin + amplifierHost.ClockLead} {from} {to}"));
            stimuli.Tell(FormattableString.Invariant($"{origin + stimulusHost.ClockLead} {from} {to}"));
        }

        Feedback[] Decided() => [.. app.Output.Skip(1).Select(line => Feedback.Parse(line, origin)).Where(row => row.Quality == 0)];

        Play(0, CalibrationSeconds);
        service.WaitFor("Fitted");
        service.WaitFor("Swapped the model");
        Play(CalibrationSeconds, FeedbackEnd);
        Wait.Until(() => Decided().Any(row => row.Time > FeedbackEnd - 1), () => service.Log);

        // The app, on its own clock, sees imagery when the person imagines.
        var sent = Recording.Open(person).Cues.Where(cue => cue.Time < FeedbackEnd).ToArray();
        double ImageryShare(string label) => Decided()
            .Where(row => sent.Any(cue => cue.Label == label && row.Time > cue.Time + 1.5 && row.Time < cue.Time + cue.Duration))
            .Average(row => row.IsImagery ? 1 : 0);

        Assert.InRange(Decided().Max(row => row.Time), FeedbackEnd - 1, FeedbackEnd);
        Assert.InRange(ImageryShare("mi") - ImageryShare("rest"), 0.2, 1);

        Wait.Until(() => Recording.Open(data.File("session.xdf")).Cues.Count == sent.Length, () => service.Log);
        var recording = Recording.Open(data.File("session.xdf"));
        double[] times = [.. recording.Eeg().Read().SelectMany(block => block.Times.ToArray())];
        Assert.Equal(origin + hub.ClockLead, times[0], Tolerance);
        Assert.Equal(sent.Select(cue => cue.Label), recording.Cues.Select(cue => cue.Label));
        Assert.All(sent.Zip(recording.Cues), pair =>
        {
            var sample = Math.Min((int)(pair.First.Time * SimulatedPerson.Rate), times.Length - 1);
            Assert.Equal(pair.First.Time - ((double)sample / SimulatedPerson.Rate), pair.Second.Time - times[sample], Tolerance);
        });
    }

    private sealed record Feedback(double Time, bool IsImagery, int Quality)
    {
        public static Feedback Parse(string line, double origin)
        {
            var values = Array.ConvertAll(line.Split(' '), word => double.Parse(word, CultureInfo.InvariantCulture));
            return new(values[0] - origin, values[1] == 1, (int)values[2]);
        }
    }
}
