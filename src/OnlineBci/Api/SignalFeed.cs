using System.Text.Json;
using System.Text.Json.Serialization;
using OnlineBci.Sessions.Live;

namespace OnlineBci.Api;

/// <summary>The traces for one client. The next message is made only once the last is sent, so nothing piles up for a slow one.</summary>
internal sealed class SignalFeed(SignalView view, TimeProvider time) : ISocketFeed, IDisposable
{
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(0.1);

    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
    };

    private readonly PeriodicTimer _timer = new(Period, time);

    public async IAsyncEnumerable<string> ReadAllAsync()
    {
        do
        {
            foreach (var update in view.Read())
            {
                yield return JsonSerializer.Serialize<object>(update, Json);
            }
        }
        while (await _timer.WaitForNextTickAsync());
    }

    public void Complete() => _timer.Dispose();

    public void Dispose()
    {
        _timer.Dispose();
        view.Dispose();
    }
}
