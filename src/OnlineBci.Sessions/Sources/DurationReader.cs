using OnlineBci.Recordings.Xdf;

namespace OnlineBci.Sessions.Sources;

/// <summary>Gives the cues of <c>replay</c> and <c>simulate</c> their durations, from the stream beside their markers.</summary>
internal sealed class DurationReader(IInlet inlet) : IDisposable
{
    private static readonly TimeSpan SearchTime = TimeSpan.FromSeconds(1);

    // Each duration is sent just before its cue, but over another connection.
    private static readonly TimeSpan Lag = TimeSpan.FromSeconds(0.1);

    private readonly string[] _text = new string[1];
    private readonly double[] _stamp = new double[1];
    private Cue? _next;

    /// <summary>
    /// The reader for a marker stream, or null if it has no durations. Only for a stream named like ours is there a search.
    /// </summary>
    public static DurationReader? Beside(StreamInfo markers, ILslBackend lsl)
    {
        if (!markers.Name.EndsWith("-Markers", StringComparison.Ordinal)
            || !markers.SourceId.StartsWith($"{markers.Name}@", StringComparison.Ordinal))
        {
            return null;
        }

        try
        {
            var id = CueDurations.NameFor(markers.Name) + markers.SourceId[markers.Name.Length..];
            return lsl.Resolve(StreamQuery.Equal("source_id", id), 1, SearchTime) is [{ ChannelCount: 1 } found, ..]
                ? new(lsl.Connect(found, SearchTime))
                : null;
        }
        catch (LslException)
        {
            return null;
        }
    }

    /// <summary>The cue, still stamped by its sender, with its duration if that has come.</summary>
    public Cue Complete(Cue cue)
    {
        try
        {
            while ((_next is null || _next.Time < cue.Time) && inlet.Pull(_text, _stamp, Lag) > 0)
            {
                _next = CueDurations.Decode(_text[0], _stamp[0]);
            }
        }
        catch (LslException)
        {
            // The sender has gone, and its last cues are still worth having.
            return cue;
        }

        if (_next is not { } found || found.Time != cue.Time || found.Label != cue.Label)
        {
            return cue;
        }

        _next = null;
        return found;
    }

    public void Dispose() => inlet.Dispose();
}
