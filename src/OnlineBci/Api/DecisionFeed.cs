using System.Text.Json.Nodes;
using System.Threading.Channels;
using OnlineBci.Core.Signals;
using OnlineBci.Sessions.Pipeline;

namespace OnlineBci.Api;

/// <summary>The sink for one client. A client that falls behind loses the oldest messages.</summary>
internal sealed class DecisionFeed(bool withCues) : ISessionSink
{
    /// <summary>Half a minute of rows at the usual hop.</summary>
    public const int Capacity = 64;

    private readonly Channel<SessionEvent> _waiting = Channel.CreateBounded<SessionEvent>(
        new BoundedChannelOptions(Capacity) { FullMode = BoundedChannelFullMode.DropOldest, SingleReader = true });

    public void Write(SessionEvent e)
    {
        if (e is Decided || (withCues && e is CueReceived))
        {
            _waiting.Writer.TryWrite(e);
        }
    }

    public void Complete() => _waiting.Writer.TryComplete();

    /// <summary>The messages as JSON, which is written here to spare the deciding thread.</summary>
    public IAsyncEnumerable<string> ReadAllAsync() =>
        _waiting.Reader.ReadAllAsync().Select(e => (e is CueReceived received ? Json(received.Cue) : Json((Decided)e)).ToJsonString());

    private static JsonObject Json(Cue cue) => new() { ["time"] = Finite(cue.Time), ["cue"] = cue.Label };

    private static JsonObject Json(Decided row) => new(
    [
        new("time", Finite(row.Stamp)),
        .. DecisionColumns.Names.Zip(DecisionColumns.Of(row.Decision), (name, value) =>
            KeyValuePair.Create<string, JsonNode?>(name, Math.Clamp(value, float.MinValue, float.MaxValue))),
    ]);

    // JSON has no infinity or NaN, and a sender's stamps can be anything.
    private static double? Finite(double time) => double.IsFinite(time) ? time : null;
}
