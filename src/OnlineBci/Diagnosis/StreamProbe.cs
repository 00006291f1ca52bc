using OnlineBci.Lsl;

namespace OnlineBci.Diagnosis;

/// <summary>A stream's timing, and what is wrong with it.</summary>
internal sealed record StreamProbe(StreamReading Reading, IReadOnlyList<string> Troubles)
{
    private const int ValuesPerPull = 4096;
    private static readonly TimeSpan ConnectTime = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan PullTime = TimeSpan.FromSeconds(0.1);

    /// <summary>Reads the stream for a while, on the calling thread.</summary>
    public static StreamProbe Listen(ILslBackend lsl, StreamInfo stream, double seconds)
    {
        // liblsl needs 0.6 s for its first measurement of a clock, and longer on a busy computer.
        const double ClockSeconds = 3;
        var reading = new StreamReading(stream);
        var start = lsl.Now;
        var end = start;
        try
        {
            using var inlet = lsl.Connect(stream, ConnectTime);
            var channels = inlet.Info.ChannelCount;
            var isText = inlet.Info.Format == ChannelFormat.String;
            var texts = new string[isText ? channels : 0];
            var stamps = new double[Math.Max(ValuesPerPull / channels, 1)];
            var numbers = new double[stamps.Length * channels];
            start = lsl.Now;
            do
            {
                var count = isText ? inlet.Pull(texts, stamps, PullTime) : inlet.Pull<double>(numbers, stamps, PullTime);
                end = lsl.Now;
                reading.Add(stamps.AsSpan(0, count), end);
                reading.ClockOffset = inlet.ClockOffset;
            }
            while (end - start < (reading.ClockOffset is null ? Math.Max(seconds, ClockSeconds) : seconds));
        }
        catch (LslException e)
        {
            reading.Failure = e.Message;
        }

        return new(reading, [.. reading.Troubles(start, end)]);
    }
}
