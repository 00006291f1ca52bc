namespace OnlineBci.Sessions.Pipeline;

/// <summary>
/// Samples, cues and commands ▸ the Decoder ▸ a sink. It is synchronous and knows no clock, so the same events give the same rows,
/// whether they come from LSL or from a file.
/// </summary>
internal sealed class DecisionPipeline(Model? model, ISessionSink sink, ILogger log)
{
    // Wider than the noise of a reader's clock correction, so that the order survives it.
    private const double LeastStampStep = 0.001;

    private readonly SignalRemarks _remarks = new(log);
    private readonly DayFollower _day = new(sink, log);
    private TriggerDetector? _triggers;
    private SampleClock? _clock;
    private double? _firstStamp;
    private double _lastStamp = double.NegativeInfinity;

    // The number of the next sample to decode; null until decoding has begun, or while it is broken off.
    private long? _position;

    public ModelSelector Models { get; } = new(model, sink, log);

    public StreamOpened? Source { get; private set; }

    /// <summary>How many rows it has given.</summary>
    public long Rows { get; private set; }

    public void Handle(SessionEvent input)
    {
        sink.Write(input);
        switch (input)
        {
            case SampleChunk chunk:
                _triggers?.Scan(chunk);
                Decode(chunk);
                break;
            case StreamOpened or StreamClosed:
                Source = input as StreamOpened;
                _triggers = Source is null ? null : new(Source.Layout, cue => Handle(new CueReceived(cue, CueOrigin.Trigger)));
                Restart();
                break;
            case SwapModel swap:
                Models.Offered = swap.Model;
                if (swap.Immediately || _position is null)
                {
                    TakeOfferedModel();
                }

                break;
            case ResetDecoder:
                Reset();
                break;
            case CueReceived cue:
                _day.OnCue(cue);
                break;
            case AdaptTo mode:
                _day.Adapt(mode);
                break;
            case LearnTrial(var trial) when _position is { } position:
                _day.Repeat(trial, position);
                break;
        }
    }

    /// <summary>Starts afresh on the present stream.</summary>
    public void Restart()
    {
        _position = null;
        Models.Connect(Source);
    }

    /// <summary>Gives a row that decides nothing, and says why.</summary>
    public void Flag(Quality quality, double stamp) => Publish(Decision.None(0, quality, Models.Model?.J ?? 0), stamp);

    private void Decode(SampleChunk chunk)
    {
        if (chunk.IsSkipped || Models.Relay is not { } relay)
        {
            _position = null;
            return;
        }

        if (_position is null)
        {
            _position = chunk.First;
            _clock = chunk.Source.IsDejittered ? null : new(chunk.Source.Layout.Channels.Count, chunk.Source.Layout.Rate);
            Reset();
        }

        _remarks.OnChannels(relay.Current);
        foreach (var block in _clock?.Add(chunk.Values.Span, chunk.Stamps.Span) ?? [new(chunk.Values, chunk.Stamps)])
        {
            if (block.AfterGap)
            {
                sink.Write(new GapFound());
                Reset();
            }

            Decode(block, relay, chunk.ClockOffset);
        }
    }

    private void Decode(SampleBlock block, DecoderRelay relay, double clockOffset)
    {
        var width = relay.Current.Layout.Channels.Count;
        _firstStamp ??= block.Times.Span[0] + clockOffset;
        for (var i = 0; i < block.Times.Length; i++)
        {
            _position++;
            if (relay.Push(block.Values.Span.Slice(i * width, width), out var decision))
            {
                // The Decoder counts samples since its reset. The stamps add what gaps and a drifting clock have put on top.
                var stamp = block.Times.Span[i] + clockOffset;
                var row = decision with { Time = decision.Time + (stamp - _firstStamp.Value) - relay.Elapsed };
                Publish(row, stamp);
                if (row.Quality == Quality.Repaired)
                {
                    sink.Write(new ChannelsRepaired(relay.Current.RepairedChannels, stamp));
                }

                _remarks.OnWindow(relay.Current, row);
                _day.OnRow(relay.Current, decision.Time, stamp + (1 / relay.Current.Layout.Rate), _position!.Value);
            }
        }
    }

    private void Publish(Decision decision, double stamp)
    {
        // Flagged rows bear the present time, which may lie after the samples of a sender that has stalled and now catches up.
        _lastStamp = double.MaxNumber(stamp, _lastStamp + LeastStampStep);
        Rows++;
        sink.Write(new Decided(decision, _lastStamp) { SampleStamp = stamp });
        TakeOfferedModel();
    }

    private void Reset()
    {
        if (_position is { } position)
        {
            Models.Relay!.Reset();
            _day.OnReset();
            sink.Write(new DecoderChanged(DecoderChange.Reset, position));
        }
    }

    private void TakeOfferedModel()
    {
        if (Models.TakeOffer() && _position is { } position)
        {
            sink.Write(new DecoderChanged(DecoderChange.Swap, position));
        }
    }
}
