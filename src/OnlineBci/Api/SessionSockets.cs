using System.Net.WebSockets;
using System.Text;
using OnlineBci.Sessions.Live;

namespace OnlineBci.Api;

/// <summary>Sends an amplifier's rows and cues, or its traces, to WebSocket clients.</summary>
internal sealed class SessionSockets(IHostApplicationLifetime lifetime, TimeProvider time)
{
    // A client that has vanished without a word must give up its place.
    private static readonly TimeSpan PingTime = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan GoodbyeTime = TimeSpan.FromSeconds(1);

    private int _open;
    private int _openForSignals;

    public async Task ServeDecisionsAsync(HttpContext context, LiveSession session, DecisionFeed feed)
    {
        RequireWebSocket(context);

        // The feed starts before the handshake ends, so that a connected client misses nothing.
        session.Attach(feed);
        try
        {
            await ServeAsync(context, feed);
        }
        finally
        {
            session.Detach(feed);
        }
    }

    public async Task ServeSignalsAsync(HttpContext context, LiveSession session, SignalViewSettings settings)
    {
        using var feed = new SignalFeed(session.WatchSignals(settings), time);
        RequireWebSocket(context);
        try
        {
            if (Interlocked.Increment(ref _openForSignals) > WebLimits.SignalSockets)
            {
                throw new HttpProblem(503, $"{WebLimits.SignalSockets} views of the EEG are open, which is the limit. Close some.");
            }

            await ServeAsync(context, feed);
        }
        finally
        {
            Interlocked.Decrement(ref _openForSignals);
        }
    }

    private static void RequireWebSocket(HttpContext context)
    {
        if (!context.WebSockets.IsWebSocketRequest)
        {
            throw new HttpProblem(400, "This route is a WebSocket. Open it with ws:// in place of http://.");
        }
    }

    private async Task ServeAsync(HttpContext context, ISocketFeed feed)
    {
        try
        {
            if (Interlocked.Increment(ref _open) > WebLimits.Sockets)
            {
                throw new HttpProblem(503, $"{WebLimits.Sockets} WebSockets are open, which is the limit. Close some tabs or apps.");
            }

            using var socket = await context.WebSockets.AcceptWebSocketAsync(
                new WebSocketAcceptContext { KeepAliveInterval = PingTime, KeepAliveTimeout = PingTime });
            using var stopping = lifetime.ApplicationStopping.Register(feed.Complete);
            await TalkAsync(socket, feed);
        }
        finally
        {
            Interlocked.Decrement(ref _open);
        }
    }

    private async Task TalkAsync(WebSocket socket, ISocketFeed feed)
    {
        var both = new[] { SendAsync(socket, feed), ListenAsync(socket) };
        await Task.WhenAny(both);
        feed.Complete();
        try
        {
            await Task.WhenAll(both).WaitAsync(GoodbyeTime, time);
        }
        catch (Exception e) when (e is WebSocketException or OperationCanceledException or IOException or TimeoutException)
        {
            // Tabs are closed and laptops go to sleep; neither is worth a line in the log.
            socket.Abort();
        }
    }

    private static async Task SendAsync(WebSocket socket, ISocketFeed feed)
    {
        await foreach (var json in feed.ReadAllAsync())
        {
            await socket.SendAsync(Encoding.UTF8.GetBytes(json), WebSocketMessageType.Text, endOfMessage: true, CancellationToken.None);
        }

        await socket.CloseOutputAsync(socket.CloseStatus ?? WebSocketCloseStatus.EndpointUnavailable, null, CancellationToken.None);
    }

    // Reading notices the client's goodbye and answers its pings. What it says is dropped, and one that says too much is sent away.
    private static async Task ListenAsync(WebSocket socket)
    {
        var buffer = new byte[1024];
        var length = 0;
        while (length <= WebLimits.BodyBytes
            && await socket.ReceiveAsync(buffer, CancellationToken.None) is { MessageType: not WebSocketMessageType.Close } part)
        {
            length = part.EndOfMessage ? 0 : length + part.Count;
        }
    }
}
