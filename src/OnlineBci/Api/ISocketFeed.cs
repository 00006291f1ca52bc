namespace OnlineBci.Api;

/// <summary>The messages for one WebSocket client.</summary>
internal interface ISocketFeed
{
    /// <summary>The messages as JSON, until the feed is complete.</summary>
    IAsyncEnumerable<string> ReadAllAsync();

    void Complete();
}
