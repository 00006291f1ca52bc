using OnlineBci.Core.Paradigms;

namespace OnlineBci.Sessions.Pipeline;

/// <summary>An output of a session. It gets all that went into the pipeline and all that came out, in order, one at a time.</summary>
public interface ISessionSink
{
    /// <summary>Takes one event at a time, on a thread that decides, so it must not block. It ignores unknown kinds.</summary>
    void Write(SessionEvent e);
}

/// <summary>Something that happens in a session.</summary>
public abstract record SessionEvent
{
    /// <summary>The memory of what a sender put into it.</summary>
    internal int Bytes => this switch
    {
        SampleChunk chunk => chunk.Values.Length * sizeof(double),
        CueReceived received => received.Cue.Label.Length * sizeof(char),
        _ => 0,
    };
}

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

/// <summary>A row of the decision stream, stamped with the local time of its window's last sample, or just after the row before.</summary>
public sealed record Decided(Decision Decision, double Stamp) : SessionEvent
{
    /// <summary>The time of that sample, even where it lies before the last row's stamp.</summary>
    internal double SampleStamp { get; init; } = Stamp;
}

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
internal sealed record DecoderChanged(DecoderChange Change, long Sample) : SessionEvent
{
    /// <summary>The trial that it has adapted to, timed from its last reset.</summary>
    public Epoch? Trial { get; init; }
}

/// <summary>These channels of the model were rebuilt in the window that ends at this stamp.</summary>
internal sealed record ChannelsRepaired(IReadOnlyList<string> Channels, double Stamp) : SessionEvent;

/// <summary>The Decoder now decides by this adaptation, or by its model as calibrated.</summary>
internal sealed record Adapted(Adaptation? Adaptation) : SessionEvent;

/// <summary>How far the signal is from the calibration's, where 1 is the limit; null until that is known.</summary>
internal sealed record DriftMeasured(double? Distance, bool HasDrifted) : SessionEvent
{
    public const string Cure =
        "Check the cap's place and the amplifier's reference. Then adapt the model, with a warm-up on the page or with --adapt, "
        + "or calibrate again.";

    public const string CureWhileAdapting = "Give some cued trials of each state, and the model will follow. Else calibrate again.";
}

/// <summary>A command to adapt to a trial, timed from the Decoder's last reset.</summary>
internal sealed record LearnTrial(Epoch Trial) : SessionEvent;

/// <summary>EEG is coming, but is held back until its rate is known.</summary>
internal sealed record SamplesHeld : SessionEvent;

internal sealed record GapFound : SessionEvent;

/// <summary>The decoder has fallen behind, and skips to the present.</summary>
internal sealed record Overloaded : SessionEvent;

/// <summary>A command to take a model. Unless it is immediate, it waits for the next row, so that both models hop in step.</summary>
internal sealed record SwapModel(Model Model, bool Immediately = false) : SessionEvent;

/// <summary>A command to start afresh at the next sample.</summary>
internal sealed record ResetDecoder : SessionEvent;
