namespace OnlineBci.Api;

/// <summary>What the web side writes to the log. No line holds a query or a header, where the token could be.</summary>
internal static partial class WebLog
{
    [LoggerMessage(LogLevel.Information, "The page is at {Address}")]
    public static partial void PageIsAt(this ILogger log, string address);

    [LoggerMessage(LogLevel.Warning, "Port {Wanted} is taken, so this service uses port {Port}.")]
    public static partial void PortTaken(this ILogger log, int wanted, int port);

    [LoggerMessage(LogLevel.Error, "The request for {Path} failed. This is a fault in OnlineBci; please report it.")]
    public static partial void RequestFailed(this ILogger log, Exception fault, string path);
}
