using System.Net.WebSockets;
using System.Text.Json.Nodes;
using Microsoft.Extensions.DependencyInjection;
using OnlineBci.Api;
using OnlineBci.Lsl;

namespace OnlineBci.Tests.Api;

/// <summary>An answer, read to its end.</summary>
internal sealed record Reply(int Status, string Body, ILookup<string, string> Headers)
{
    public string Error => (string)JsonNode.Parse(Body)!["error"]!;
}

/// <summary>A service of the test's own, and an app's view of it.</summary>
internal sealed class WebClient : IDisposable
{
    private readonly HttpClient _http = new(new SocketsHttpHandler { UseCookies = false, UseProxy = false }) { Timeout = Wait.Patience };
    private readonly CancellationTokenSource _patience = new(Wait.Patience);

    /// <summary>A service with no model and no EEG, which sends a flagged row each hop.</summary>
    public WebClient(params (string, string?)[] settings)
        : this([new Wiring(OnlineBciProcess.UniqueName("eeg"), "")], settings)
    {
    }

    public WebClient(Wiring[] amplifiers, params (string, string?)[] settings)
    {
        Service = new(BackendKind.Managed, amplifiers, settings);
        Address = Service.Services.GetRequiredService<Listeners>().Page;
    }

    public HostedService Service { get; }

    public string Address { get; }

    /// <summary>Sends a request such as "GET /readyz", with headers such as "Origin: null".</summary>
    public Reply Ask(string line, params string[] headers) => Ask(line, null, headers);

    public Reply Ask(string line, HttpContent? body, string[] headers)
    {
        using var request = new HttpRequestMessage(new(line.Split(' ')[0]), Address + line.Split(' ')[1]) { Content = body };
        Array.ForEach(headers, header => request.Headers.TryAddWithoutValidation(header.Split(": ")[0], header.Split(": ")[1]));
        using var response = _http.Send(request);
        using var reader = new StreamReader(response.Content.ReadAsStream());
        var all = response.Headers.NonValidated.Concat(response.Content.Headers.NonValidated);
        return new((int)response.StatusCode, reader.ReadToEnd(), all.ToLookup(header => header.Key, header => $"{header.Value}"));
    }

    /// <summary>Tries to open the WebSocket. Its <c>HttpStatusCode</c> tells how that went.</summary>
    public async Task<ClientWebSocket> ConnectAsync(string query = "", params string[] headers)
    {
        var socket = new ClientWebSocket { Options = { CollectHttpResponseDetails = true, Proxy = null } };
        Array.ForEach(headers, header => socket.Options.SetRequestHeader(header.Split(": ")[0], header.Split(": ")[1]));
        var connecting = socket.ConnectAsync(new($"ws{Address[4..]}/api/decisions{query}"), _patience.Token);
        await connecting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return socket;
    }

    /// <summary>The status with which the WebSocket's handshake ends.</summary>
    public async Task<int> HandshakeAsync(string query = "", params string[] headers)
    {
        using var socket = await ConnectAsync(query, headers);
        return (int)socket.HttpStatusCode;
    }

    public async IAsyncEnumerable<JsonObject> MessagesAsync(WebSocket socket)
    {
        var buffer = new byte[4096];
        while (await socket.ReceiveAsync(buffer, _patience.Token) is { MessageType: WebSocketMessageType.Text } message)
        {
            yield return JsonNode.Parse(buffer.AsSpan(0, message.Count))!.AsObject();
        }
    }

    public void Dispose()
    {
        Service.Dispose();
        _http.Dispose();
        _patience.Dispose();
    }
}
