using System.Globalization;
using OnlineBci.Lsl;
using OnlineBci.Recordings;

namespace OnlineBci.Reliability;

/// <summary>
/// The programs around the service in <c>LabTests</c>, all on liblsl. For each line "ORIGIN FROM TO" of its input, a sender plays those
/// seconds of a recording, stamped from ORIGIN on its own clock.
/// </summary>
internal static class LabPeers
{
    private const double Speed = 40;

    public static void SendEeg(string file)
    {
        var signal = Recording.Open(file).Eeg();
        var width = signal.Layout.Channels.Count;
        var rate = signal.Layout.Rate;
        double[] values = [.. signal.Read().SelectMany(block => block.Values.ToArray())];
        using var lsl = Open();
        using var outlet = lsl.CreateOutlet(new("Amplifier", "EEG", width, rate, ChannelFormat.Float32, "amplifier")
        {
            Channels = [.. signal.Layout.Channels.Select(channel => new ChannelInfo(channel.Label, "microvolts", "EEG"))],
        });
        Play(lsl, (origin, second) => outlet.Push<double>(
            values.AsSpan(second * (int)rate * width, (int)rate * width),
            [.. Enumerable.Range(0, (int)rate).Select(i => origin + second + (i / rate))]));
    }

    public static void SendCues(string file)
    {
        var cues = Recording.Open(file).Cues.ToLookup(cue => (int)cue.Time);
        using var lsl = Open();
        using var outlet = lsl.CreateOutlet(new("Stimuli", "Markers", 1, 0, ChannelFormat.String, "stimuli"));
        Play(lsl, (origin, second) => cues[second].ToList().ForEach(cue => outlet.Push([cue.Label], origin + cue.Time)));
    }

    /// <summary>Prints "ready", and then each row's time on this host's clock, its decision and its quality.</summary>
    public static void PrintDecisions()
    {
        const int DecisionChannel = 0, QualityChannel = 5;
        var patience = TimeSpan.FromMinutes(1);
        using var lsl = Open();
        using var inlet = lsl.Connect(lsl.Resolve(StreamQuery.Equal("name", "OnlineBci"), 1, patience)[0], patience);
        Check.That(SpinWait.SpinUntil(() => inlet.ClockOffset is not null, patience), "The service's clock was not measured.");
        Console.WriteLine("ready");
        var row = new double[inlet.Info.ChannelCount];
        var stamp = new double[1];
        while (inlet.Pull<double>(row, stamp, patience) > 0)
        {
            Console.WriteLine(FormattableString.Invariant($"{stamp[0] + inlet.ClockOffset} {row[DecisionChannel]} {row[QualityChannel]}"));
        }
    }

    private static ILslBackend Open()
    {
        Check.That(Environment.GetEnvironmentVariable("RELIABILITY_PRIVATE") == "1", "A lab's peers run only on a private network.");
        return LslBackend.Create(BackendKind.Liblsl, LslScope.Link);
    }

    private static void Play(ILslBackend lsl, Action<double, int> sendSecond)
    {
        while (Console.ReadLine()?.Split(' ').Select(word => double.Parse(word, CultureInfo.InvariantCulture)).ToArray()
            is [var origin, var from, var to])
        {
            var began = lsl.Now;
            for (var second = (int)from; second < to; second++)
            {
                Thread.Sleep(TimeSpan.FromSeconds(Math.Max(0, began + ((second - from) / Speed) - lsl.Now)));
                sendSecond(origin, second);
            }
        }
    }
}
