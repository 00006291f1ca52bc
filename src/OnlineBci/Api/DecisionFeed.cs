using System.Text.Json.Nodes;
using System.Threading.Channels;
using OnlineBci.Core.Paradigms;
using OnlineBci.Sessions.Pipeline;
using static OnlineBci.Api.JsonNumbers;

namespace OnlineBci.Api;

/// <summary>The sink for one client. A client that falls behind loses the oldest messages.</summary>
/// <param name="withCues">Whether the client wants the cues too.</param>
/// <param name="labCues">Gives what a lab's own cues mean at present, if that is known.</param>
internal sealed class DecisionFeed(bool withCues, Func<Paradigm?>? labCues = null) : ISessionSink, ISocketFeed
{
    /// <summary>Half a minute of rows at the shortest hop.</summary>
    public const int Capacity = 512;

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
        _waiting.Reader.ReadAllAsync().Select(e => (e is CueReceived received ? Json(received) : Json((Decided)e)).ToJsonString());

    private static JsonObject Json(Decided row) => new(
    [
        new("time", Finite(row.Stamp)),
        .. DecisionColumns.Names.Zip(DecisionColumns.Of(row.Decision), (name, value) =>
            KeyValuePair.Create<string, JsonNode?>(name, Math.Clamp(value, float.MinValue, float.MaxValue))),
    ]);

    // JSON has no infinity or NaN, and a sender's stamps can be anything.
    private JsonObject Json(CueReceived received)
    {
        var cue = received.Cue;
        var json = new JsonObject { ["time"] = Finite(cue.Time), ["cue"] = cue.Label };
        if (cue.Duration > 0)
        {
            json["duration"] = Finite(cue.Duration);
        }

        if (received.Origin != CueOrigin.Guided && labCues?.Invoke()?.EpochsSoFar([cue]).FirstOrDefault() is { } trial)
        {
            var state = trial.State == MentalState.Imagery ? "imagery" : "rest";
            json["trial"] = new JsonObject { ["state"] = state, ["start"] = Finite(trial.Start), ["end"] = Finite(trial.End) };
        }

        return json;
    }
}
