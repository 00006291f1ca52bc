using OnlineBci.Core.Settings;

namespace OnlineBci.Sessions.Pipeline;

/// <summary>Matches models with the present stream. A model that works is never given up for one that does not fit.</summary>
internal sealed class ModelSelector(Model? model, ISessionSink sink, ILogger log)
{
    private StreamOpened? _source;
    private Model? _declined;

    public Model? Model { get; private set; } = model;

    /// <summary>The model that waits for <see cref="TakeOffer"/>.</summary>
    public Model? Offered { get; set; }

    /// <summary>The Decoders, if the model fits the stream.</summary>
    public DecoderRelay? Relay { get; private set; }

    /// <summary>Why the model does not fit the stream, if it does not.</summary>
    public string? Misfit { get; private set; }

    public static double DefaultHopSeconds { get; } = new DecoderSettings().HopSeconds;

    /// <summary>The time between flagged rows until there is a model.</summary>
    public double HopWithoutModel { get; set; } = DefaultHopSeconds;

    public double HopSeconds => Model?.Settings.HopSeconds ?? HopWithoutModel;

    /// <summary>Prepares the model for another stream, or for none.</summary>
    public void Connect(StreamOpened? source)
    {
        _source = source;
        Relay = null;
        Relay = Prepare(Model) is { } decoder ? new(decoder) : null;

        // A model that did not fit the last stream may fit this one.
        Offered ??= source is null ? null : _declined;
        TakeOffer();
    }

    /// <summary>Puts the offered model in use, and tells whether a Decoder that was running hands over to it.</summary>
    public bool TakeOffer()
    {
        if (Offered is not { } offered)
        {
            return false;
        }

        Offered = null;
        var decoder = Prepare(offered);
        _declined = decoder is null && Relay is not null ? offered : null;
        if (_declined is not null)
        {
            return false;
        }

        Model = offered;
        sink.Write(new ModelChanged(offered));
        if (Relay is null)
        {
            Relay = decoder is null ? null : new(decoder);
            return false;
        }

        Relay.HandOver(decoder!);
        return true;
    }

    private Decoder? Prepare(Model? candidate)
    {
        try
        {
            Misfit = null;
            return candidate is null || _source is null ? null : new Decoder(candidate, _source.Layout).WarmUp();
        }
        catch (InputException e) when (Relay is not null)
        {
            log.ModelKept($"The new one does not fit '{_source!.Stream.Name}'. {e.Message}");
        }
        catch (InputException e)
        {
            log.ModelDoesNotFit(_source!.Stream.Name, Misfit = e.Message);
        }

        return null;
    }
}
