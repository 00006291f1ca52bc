using System.Text.Json.Nodes;
using System.Threading.Channels;
using OnlineBci.Core.Detection;
using OnlineBci.Core.Signals;
using OnlineBci.Service;

namespace OnlineBci.Api;

/// <summary>What waits for one client. Adding never blocks: a client that falls behind loses the oldest messages.</summary>
internal sealed class DecisionFeed
{
    public const int Capacity = 64;

    private readonly Channel<Message> _waiting = Channel.CreateBounded<Message>(
        new BoundedChannelOptions(Capacity) { FullMode = BoundedChannelFullMode.DropOldest, SingleReader = true });

    public void Add(Decision decision, double stamp) => _waiting.Writer.TryWrite(new(stamp, decision, null));

    public void Add(Cue cue) => _waiting.Writer.TryWrite(new(cue.Time, default, cue.Label));

    public void Complete() => _waiting.Writer.TryComplete();

    /// <summary>The messages as JSON, which is written here to spare the deciding thread.</summary>
    public IAsyncEnumerable<string> ReadAllAsync() => _waiting.Reader.ReadAllAsync().Select(Json);

    // JSON has no infinity or NaN, and a sender's stamps can be anything.
    private static string Json(Message message)
    {
        var json = new JsonObject { ["time"] = double.IsFinite(message.Time) ? message.Time : null };
        if (message.Cue is not null)
        {
            json["cue"] = message.Cue;
        }
        else
        {
            foreach (var (name, value) in DecisionColumns.Names.Zip(DecisionColumns.Of(message.Row)))
            {
                json[name] = Math.Clamp(value, float.MinValue, float.MaxValue);
            }
        }

        return json.ToJsonString();
    }

    private readonly record struct Message(double Time, Decision Row, string? Cue);
}
