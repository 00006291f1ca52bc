using OnlineBci.Sessions.Pipeline;

namespace OnlineBci.Sessions.Sources;

/// <summary>Reads the amplifier, and posts what comes without delay once its rate is known.</summary>
internal sealed class EegReader(ILslBackend lsl, string? wanted, ClockAlignment clock, Action<SessionEvent> post, ILogger log)
    : StreamFollower(lsl, "EEG", wanted, StreamChoice.OfEeg, log)
{
    // 64 kB: a chunk stays in the processor's cache on its way to the Decoder.
    private const int ChunkValues = 8192;

    private long _received;

    protected override IEnumerable<bool> Read(IInlet inlet)
    {
        var rate = new RateCheck(inlet.Info, post, Log);
        var width = inlet.Info.ChannelCount;
        var stamps = new double[Math.Max(1, ChunkValues / width)];
        var values = new double[stamps.Length * width];
        clock.Reset();
        rate.Open();
        try
        {
            while (true)
            {
                var count = inlet.Pull<double>(values, stamps, PullTime);
                if (count > 0)
                {
                    var now = Lsl.Now;
                    var wasForeign = clock.IsForeign;
                    var offset = clock.OffsetOfEeg(stamps[count - 1], inlet.ClockOffset, now);
                    rate.Add(new(rate.Source, _received, values.AsMemory(0, count * width), stamps.AsMemory(0, count), offset, now));
                    _received += count;
                    if (clock.IsForeign && !wasForeign)
                    {
                        Log.ForeignClock(inlet.Info.Name, ClockAlignment.NameOfClock(stamps[0]), stamps[0], now);
                    }
                }
                else
                {
                    rate.Idle(Lsl.Now);
                }

                yield return count > 0;
            }
        }
        finally
        {
            rate.Settle(Lsl.Now);
            post(new StreamClosed());
        }
    }
}
