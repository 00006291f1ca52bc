using Microsoft.Extensions.Logging;
using OnlineBci.Capture;
using OnlineBci.Core;
using OnlineBci.Core.Detection;
using OnlineBci.Core.Models;
using OnlineBci.Core.Signals;

namespace OnlineBci.Service;

/// <summary>
/// Sends one row a hop, whatever happens: the Decoder's while EEG flows, and one that says what is missing while it does not.
/// It is told the time and owns no thread, so it behaves the same in a test.
/// </summary>
internal sealed class DecisionEngine(Model? model, Action<Decision, double> publish, ILogger log)
{
    // Some amplifiers send a whole second at once, so a shorter silence proves nothing.
    private const double StallSeconds = 1.2;

    // Feedback this late is worse than none. Skipping then ends with the first chunk that is fresh.
    private const double StaleSeconds = 3;
    private const double FreshSeconds = 0.25;

    private readonly SignalRemarks _remarks = new(log);

    // Written by any thread.
    private Model? _offered;

    // Owned by the deciding thread.
    private Connected? _source;
    private SampleClock? _clock;
    private DecoderRelay? _relay;
    private long? _position;
    private Model? _declined;
    private bool _skipping;
    private double _sampleAt = double.NegativeInfinity;
    private double _rowAt = double.NegativeInfinity;

    /// <summary>The Decoder changes just before the sample with this number; see <see cref="Chunk.First"/>.</summary>
    public event Action<DecoderChange, long>? Changed;

    public event Action<Model>? ModelTaken;

    public Model? Model { get; private set; } = model;

    public long Gaps { get; private set; }

    public long Overloads { get; private set; }

    public double GapAt { get; private set; } = double.NegativeInfinity;

    public double OverloadAt { get; private set; } = double.NegativeInfinity;

    /// <summary>Why the model does not fit the stream, if it does not.</summary>
    public string? Misfit { get; private set; }

    public IReadOnlyList<string> Repaired => _relay?.Current.RepairedChannels ?? [];

    public static double HopOf(Model? model) => (model?.Content.Settings ?? new()).HopSeconds;

    /// <summary>Asks for another model, from any thread. It is taken after the next row, unless it does not fit the stream.</summary>
    public void Offer(Model model) => Volatile.Write(ref _offered, model);

    /// <summary>Starts afresh on the present stream.</summary>
    public void Restart() => Begin(_source);

    public void Handle(EegNews news, double now)
    {
        switch (news)
        {
            case Chunk chunk:
                Take(chunk, now);
                break;
            case Connected connected:
                // A model that did not fit the last stream may fit this one.
                Interlocked.CompareExchange(ref _offered, _declined, null);
                (_declined, _sampleAt) = (null, double.NegativeInfinity);
                Begin(connected);
                break;
            case Overloaded overloaded:
                Skip(overloaded.Source, now);
                break;
            case Disconnected:
                _sampleAt = double.NegativeInfinity;
                Begin(null);
                break;
        }
    }

    /// <summary>Sends a flagged row if one is due, and returns the time at which to ask again.</summary>
    public double Tick(double now)
    {
        var hop = HopOf(Model);
        var missing = (now >= _sampleAt + StallSeconds ? Quality.NoSignal : 0)
            | (Model is null || (_source is not null && _relay is null) ? Quality.NoModel : 0);

        // EEG may flow and still give no row: when gap follows gap, no hop is ever complete.
        var due = _rowAt + (missing != Quality.Good ? hop : hop + StallSeconds);
        if (now < due)
        {
            return missing != Quality.Good ? due : Math.Min(due, _sampleAt + StallSeconds);
        }

        publish(Decision.None(0, missing != Quality.Good ? missing : Quality.Gap, Model?.J ?? 0), now);
        _rowAt = now - due < hop ? due : now;
        TakeOffer();
        return _rowAt + hop;
    }

    private void Begin(Connected? source)
    {
        (_source, _clock, _relay, _position, Misfit) = (source, null, null, null, null);
        if (source is not null && Model is not null && Prepare(Model, source) is { } decoder)
        {
            Use(decoder);
        }

        TakeOffer();
    }

    private Decoder? Prepare(Model candidate, Connected source)
    {
        try
        {
            return new Decoder(candidate, source.Layout).WarmUp();
        }
        catch (InputException e) when (_relay is not null)
        {
            log.ModelKept($"The new one does not fit '{source.Stream.Name}'. {e.Message}");
        }
        catch (InputException e)
        {
            log.ModelDoesNotFit(source.Stream.Name, Misfit = e.Message);
        }

        return null;
    }

    private void Use(Decoder decoder)
    {
        if (_relay is null)
        {
            (_relay, _clock) = (new DecoderRelay(decoder), new SampleClock(decoder.Layout.Channels.Count, decoder.Layout.Rate));
        }
        else
        {
            _relay.HandOver(decoder);
            Note(DecoderChange.Swap);
        }

        Misfit = null;
        _remarks.OnChannels(decoder);
    }

    private void TakeOffer()
    {
        if (Interlocked.Exchange(ref _offered, null) is not { } offered)
        {
            return;
        }

        var decoder = _source is null ? null : Prepare(offered, _source);
        _declined = decoder is null && _relay is not null ? offered : null;
        if (_declined is null)
        {
            log.ModelSwapped(offered.J);
            Model = offered;
            ModelTaken?.Invoke(offered);
        }

        if (decoder is not null)
        {
            Use(decoder);
        }
    }

    private void Note(DecoderChange change)
    {
        if (_position is { } position)
        {
            Changed?.Invoke(change, position);
        }
    }

    private void Skip(Connected? source, double now)
    {
        if (!_skipping)
        {
            log.Overloaded(++Overloads);
        }

        (_skipping, OverloadAt) = (true, now);
        Begin(source);
    }

    private void Take(Chunk chunk, double now)
    {
        _sampleAt = now;
        if (!_skipping && now - chunk.ArrivedAt > StaleSeconds)
        {
            Skip(_source, now);
        }

        _skipping &= now - chunk.ArrivedAt > FreshSeconds;
        if (_skipping || _relay is null)
        {
            return;
        }

        if (_position is null)
        {
            _position = chunk.First;
            Note(DecoderChange.Reset);
        }

        foreach (var block in _clock!.Add(chunk.Values, chunk.Stamps))
        {
            if (block.AfterGap)
            {
                log.Gap(_source!.Stream.Name, ++Gaps);
                GapAt = now;
                _relay.Reset();
                Note(DecoderChange.Reset);
            }

            Decode(block, _relay, chunk.ClockOffset, now);
        }
    }

    private void Decode(SampleBlock block, DecoderRelay relay, double clockOffset, double now)
    {
        var width = relay.Current.Layout.Channels.Count;
        for (var i = 0; i < block.Times.Length; i++)
        {
            _position++;
            if (relay.Push(block.Values.Span.Slice(i * width, width), out var decision))
            {
                publish(decision, block.Times.Span[i] + clockOffset);
                _rowAt = now;
                _remarks.OnWindow(relay.Current, decision.Quality);
                TakeOffer();
            }
        }
    }
}
