using OnlineBci.Sessions.Pipeline;

namespace OnlineBci.Sessions.Sources;

/// <summary>Reads the amplifier, and posts what comes without delay once its rate is known.</summary>
internal sealed class EegReader(ILslBackend lsl, string? wanted, ClockAlignment clock, Action<SessionEvent> post, ILogger log)
    : StreamFollower(lsl, "EEG", wanted, StreamChoice.OfEeg, log)
{
    // 64 kB: a chunk stays in the processor's cache on its way to the Decoder.
    private const int ChunkValues = 8192;

    private long _received;

    protected override IEnumerable<bool> Read(Feed feed)
    {
        var rate = new RateCheck(feed.Info, post, Log);
        var width = feed.Info.ChannelCount;
        var stamps = new double[Math.Max(1, ChunkValues / width)];
        var values = new double[stamps.Length * width];
        var wasMeasured = false;
        clock.Reset();
        rate.Open();
        try
        {
            while (true)
            {
                var count = feed.Pull(values, stamps, PullTime);
                if (count > 0)
                {
                    if (feed.IsMeasured && !wasMeasured)
                    {
                        // Only a measured offset can show that the stamps are not on the sender's LSL clock.
                        clock.Reset();
                        wasMeasured = true;
                    }

                    var now = Lsl.Now;
                    var wasForeign = clock.IsForeign;
                    var offset = clock.OffsetOfEeg(stamps[count - 1], feed.ClockOffset, feed.ArrivedAt);
                    rate.Add(new(rate.Source, _received, values.AsMemory(0, count * width), stamps.AsMemory(0, count), offset, now));
                    _received += count;
                    if (clock.IsForeign && !wasForeign)
                    {
                        Log.ForeignClock(feed.Info.Name, ClockAlignment.NameOfClock(stamps[0]), stamps[0], now);
                    }
                }
                else if (feed.IsHolding)
                {
                    post(new SamplesHeld());
                }
                else
                {
                    rate.Idle(Lsl.Now);
                }

                yield return count > 0 || feed.IsHolding;
            }
        }
        finally
        {
            rate.Settle(Lsl.Now);
            post(new StreamClosed());
        }
    }
}
