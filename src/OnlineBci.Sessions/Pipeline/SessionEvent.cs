namespace OnlineBci.Sessions.Pipeline;

/// <summary>An output of a session. It gets all that went into the pipeline and all that came out, in order, one at a time.</summary>
public interface ISessionSink
{
    /// <summary>Takes an event on the deciding thread, so it must not block. Kinds of event that it does not know, it ignores.</summary>
    void Write(SessionEvent e);
}

/// <summary>Something that happens in a session.</summary>
public abstract record SessionEvent;

/// <summary>An EEG stream is open. The samples that follow are its own.</summary>
public sealed record StreamOpened(StreamInfo Stream) : SessionEvent
{
    /// <summary>The channels and the rate.</summary>
    public SignalLayout Layout { get; internal init; } = LslStreams.LayoutOf(Stream);

    /// <summary>Whether the source dejitters the stamps and finds the gaps itself, as a file's reader does.</summary>
    internal bool IsDejittered { get; init; }
}

/// <summary>The EEG stream has gone.</summary>
public sealed record StreamClosed : SessionEvent;

/// <summary>A cue has come, timed on the same clock as the decisions.</summary>
public sealed record CueReceived(Cue Cue, CueOrigin Origin) : SessionEvent;

/// <summary>A row of the decision stream, stamped with the local time of its window's last sample.</summary>
public sealed record Decided(Decision Decision, double Stamp) : SessionEvent;

/// <summary>This model is in use from now on.</summary>
public sealed record ModelChanged(Model Model) : SessionEvent;

/// <summary>Where a cue comes from.</summary>
public enum CueOrigin
{
    /// <summary>A stimulus program's stream, or a file's markers.</summary>
    Markers,

    /// <summary>A trigger channel of the EEG.</summary>
    Trigger,

    /// <summary>A run that the service itself leads.</summary>
    Guided,
}

/// <summary>The Decoder changes just before the sample with this number; see <see cref="SampleChunk.First"/>.</summary>
internal sealed record DecoderChanged(DecoderChange Change, long Sample) : SessionEvent;

/// <summary>EEG is coming, but is held back until its rate is known.</summary>
internal sealed record SamplesHeld : SessionEvent;

internal sealed record GapFound : SessionEvent;

/// <summary>The decoder has fallen behind, and skips to the present.</summary>
internal sealed record Overloaded : SessionEvent;

/// <summary>A command to take a model. Unless it is immediate, it waits for the next row, so that both models hop in step.</summary>
internal sealed record SwapModel(Model Model, bool Immediately = false) : SessionEvent;

/// <summary>A command to start afresh at the next sample.</summary>
internal sealed record ResetDecoder : SessionEvent;
