namespace OnlineBci.Sessions.Sources;

/// <summary>
/// An inlet that gives no sample before it knows the sender's clock, which may differ from ours by days. What comes before the first
/// measurement is held here and not left in the inlet, since liblsl drops its queue when the sender goes.
/// </summary>
internal sealed class Feed(IInlet inlet, ILslBackend lsl, ILogger log) : IDisposable
{
    // liblsl's first measurement takes 0.64 s, and its second try ends within this time.
    private const double MaxWaitSeconds = 3;

    // Beyond this, samples wait in the inlet.
    private const int MaxHeldValues = 1 << 20;
    private const int MaxHeldTexts = 1000;

    private static readonly TimeSpan PollTime = TimeSpan.FromMilliseconds(10);

    private readonly Queue<HeldSample> _held = [];
    private readonly double[] _stamp = new double[1];
    private double _leastDelay = double.PositiveInfinity;
    private double _delayNotedAt;
    private bool _goesByArrival;

    private delegate int Source<T>(IInlet inlet, Span<T> values, Span<double> stamps, TimeSpan timeout);

    public StreamInfo Info => inlet.Info;

    /// <summary>Whether the sender has answered a time probe.</summary>
    public bool IsMeasured { get; private set; }

    /// <summary>Seconds to add to the stamps of the last pull. Unless it is measured, it is the least delay of a sample.</summary>
    public double ClockOffset { get; private set; }

    /// <summary>The local time at which the last sample that was pulled had come.</summary>
    public double ArrivedAt { get; private set; }

    /// <summary>Whether samples have come that are not pulled yet.</summary>
    public bool IsHolding => _held.Count > 0;

    private bool IsText => Info.Format == ChannelFormat.String;

    private bool IsFull => _held.Count >= (IsText ? MaxHeldTexts : MaxHeldValues / Info.ChannelCount);

    /// <summary>Tells whether a sample has come, and keeps it for the next pull.</summary>
    /// <exception cref="StreamLostException">The connection has closed.</exception>
    public bool Peek() => IsHolding || Hold(TimeSpan.Zero);

    /// <summary>Pulls from a stream of numbers.</summary>
    public int Pull(Span<double> values, Span<double> stamps, TimeSpan timeout) =>
        Pull(values, stamps, timeout, static (inlet, values, stamps, timeout) => inlet.Pull<double>(values, stamps, timeout));

    /// <summary>Pulls from a stream of text.</summary>
    public int Pull(Span<string> values, Span<double> stamps, TimeSpan timeout) =>
        Pull(values, stamps, timeout, static (inlet, values, stamps, timeout) => inlet.Pull(values, stamps, timeout));

    public void Dispose() => inlet.Dispose();

    private int Pull<T>(Span<T> values, Span<double> stamps, TimeSpan timeout, Source<T> source)
    {
        if (!IsMeasured && !_goesByArrival && !AwaitClock(timeout))
        {
            return 0;
        }

        var count = 0;
        if (IsHolding)
        {
            for (; count < stamps.Length && _held.TryDequeue(out var sample); count++)
            {
                ((T[])sample.Values).CopyTo(values[(count * Info.ChannelCount)..]);
                stamps[count] = sample.Stamp;
                ArrivedAt = sample.ArrivedAt;
            }
        }
        else if ((count = source(inlet, values, stamps, timeout)) > 0)
        {
            ArrivedAt = lsl.Now;
            NoteDelay(stamps[count - 1], ArrivedAt);
        }

        var measured = inlet.ClockOffset;
        IsMeasured = measured is not null;
        ClockOffset = measured ?? (double.IsFinite(_leastDelay) ? _leastDelay : 0);
        return count;
    }

    // Tells whether the wait is over.
    private bool AwaitClock(TimeSpan timeout)
    {
        var until = lsl.Now + timeout.TotalSeconds;
        while (inlet.ClockOffset is null)
        {
            if (_held.TryPeek(out var first) && lsl.Now - first.ArrivedAt > MaxWaitSeconds)
            {
                log.ClockNotMeasured(Info.Name, Info.Hostname);
                return _goesByArrival = true;
            }

            if (lsl.Now > until)
            {
                return false;
            }

            try
            {
                // All that has come, before the clock is asked again: that can take longer than a sample does.
                var wait = PollTime;
                while (Hold(wait) && lsl.Now <= until)
                {
                    wait = TimeSpan.Zero;
                }
            }
            catch (LslException) when (IsHolding)
            {
                // The inlet reports its loss again once these samples are out.
                return _goesByArrival = true;
            }
        }

        return true;
    }

    private bool Hold(TimeSpan timeout)
    {
        if (IsFull)
        {
            Thread.Sleep(timeout);
            return false;
        }

        Array values = IsText ? new string[Info.ChannelCount] : new double[Info.ChannelCount];
        var count = values is string[] texts ? inlet.Pull(texts, _stamp, timeout) : inlet.Pull<double>((double[])values, _stamp, timeout);
        if (count > 0)
        {
            var now = lsl.Now;
            _held.Enqueue(new(values, _stamp[0], now));
            NoteDelay(_stamp[0], now);
        }

        return count > 0;
    }

    private void NoteDelay(double stamp, double now)
    {
        // The least delay is let to rise as fast as two computers' clocks can drift apart.
        const double MaxDrift = 1e-4;
        if (double.IsFinite(stamp))
        {
            _leastDelay = Math.Min(now - stamp, _leastDelay + (MaxDrift * (now - _delayNotedAt)));
            _delayNotedAt = now;
        }
    }

    private readonly record struct HeldSample(Array Values, double Stamp, double ArrivedAt);
}
