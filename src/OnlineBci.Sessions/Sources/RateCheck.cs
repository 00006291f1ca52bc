using OnlineBci.Sessions.Pipeline;

namespace OnlineBci.Sessions.Sources;

/// <summary>
/// Holds back a stream's first chunks until their stamps confirm or correct its rate, so that the decoder and the recording have one rate
/// from the first sample on. Where the declared rate is right, that is over before the first window is full.
/// </summary>
internal sealed class RateCheck(StreamInfo stream, Action<SessionEvent> post, ILogger log)
{
    // Seconds on the local clock, for stamps that hardly advance and for a stream that stops.
    private const double MaxWaitSeconds = 12;
    private const double MaxSilenceSeconds = 1.2;
    private const long MaxHeldValues = 1 << 23;
    private const double LeastLikelyRate = 100;

    private readonly List<SampleChunk> _held = [];
    private RateMeter _meter = new(stream.Rate);
    private StreamOpened? _announced;
    private long _heldValues;
    private bool _isSettled;
    private bool _hasComplained;

    /// <summary>The stream, with the rate that its samples are taken to have.</summary>
    public StreamOpened Source { get; private set; } = new(stream);

    /// <summary>Announces the stream, unless its rate is so unlikely that every model would be reported as a misfit.</summary>
    public void Open()
    {
        if (stream.Rate >= LeastLikelyRate)
        {
            post(_announced = Source);
        }
    }

    /// <summary>Takes a chunk whose memory the caller uses again.</summary>
    public void Add(SampleChunk chunk)
    {
        if (_isSettled)
        {
            post(chunk.PooledCopy());
            return;
        }

        _held.Add(chunk.Copy());
        _heldValues += chunk.Values.Length;
        foreach (var stamp in chunk.Stamps.Span)
        {
            _meter.Add(stamp);
        }

        if (_meter.HasSeenEnough || chunk.ArrivedAt - _held[0].ArrivedAt > MaxWaitSeconds || _heldValues > MaxHeldValues)
        {
            Settle(chunk.ArrivedAt);
        }
        else
        {
            post(new SamplesHeld());
        }
    }

    /// <summary>Takes note that nothing has come.</summary>
    public void Idle(double now)
    {
        if (_held.Count > 0 && now - _held[^1].ArrivedAt > MaxSilenceSeconds && stream.Rate > 0)
        {
            Settle(now);
        }
    }

    /// <summary>Passes on whatever is held, at the best rate known by now.</summary>
    public void Settle(double now)
    {
        if (_held.Count == 0)
        {
            return;
        }

        if (_meter.Correction() is { } rate)
        {
            log.RateCorrected(_meter.Warning(stream.Name, rate));
            Source = new(stream with { Rate = rate });
        }

        _isSettled = Source.Stream.Rate > 0;
        if (_isSettled)
        {
            if (!ReferenceEquals(_announced, Source))
            {
                post(_announced = Source);
            }

            _held.ForEach(chunk => post((chunk with { Source = Source, ArrivedAt = now }).PooledCopy()));
        }
        else if (!_hasComplained)
        {
            log.NoRate(stream.Name);
            _hasComplained = true;
        }

        _held.Clear();
        _heldValues = 0;
        _meter = new(stream.Rate);
    }
}
