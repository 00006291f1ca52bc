using MathNet.Numerics.Statistics;
using OnlineBci.Core.Connectivity;

namespace OnlineBci.Benchmarks;

/// <summary>How long one 74-channel sample takes from an outlet to a waiting inlet of the same back end.</summary>
internal static class PushToPull
{
    private const int Channels = 74;
    private const int Samples = 3000;

    public static void Run()
    {
        foreach (var kind in (BackendKind[])[BackendKind.Liblsl, BackendKind.Managed, BackendKind.Liblsl, BackendKind.Managed])
        {
            var delays = Measure(kind);
            Console.WriteLine(
                $"{kind,-8} median {1e6 * Statistics.Median(delays):F0} µs, p99 {1e6 * Statistics.Quantile(delays, 0.99):F0} µs");
        }
    }

    private static double[] Measure(BackendKind kind)
    {
        using var lsl = Network.Open(kind);
        using var outlet = lsl.CreateOutlet(new(Network.UniqueName("eeg"), "EEG", Channels, 250, ChannelFormat.Float32, ""));
        using var inlet = lsl.Connect(lsl.Resolve(StreamQuery.Equal("name", outlet.Info.Name), 1, Check.Patience).Single(), Check.Patience);
        Check.Soon(() => outlet.HasReaders, "The inlet did not connect.");
        var pusher = new Thread(() =>
        {
            var sample = new float[Channels];
            for (var i = 0; i < Samples; i++)
            {
                Thread.Sleep(4);
                outlet.Push<float>(sample, [lsl.Now]);
            }
        });
        pusher.Start();

        var (delays, values, stamp) = (new double[Samples], new float[Channels], new double[1]);
        for (var i = 0; i < Samples; i++)
        {
            Check.That(inlet.Pull<float>(values, stamp, Check.Patience) == 1, "A sample was lost.");
            delays[i] = lsl.Now - stamp[0];
        }

        pusher.Join();
        return delays;
    }
}
