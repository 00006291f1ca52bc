using Microsoft.AspNetCore.Server.Kestrel.Core;

namespace OnlineBci.Api;

/// <summary>How much the web side takes on, so that no client can crowd out the decisions.</summary>
internal static class WebLimits
{
    public const int BodyBytes = 64 * 1024;
    public const int Sockets = 64;

    /// <summary>How many of them may carry traces, which take filtering.</summary>
    public const int SignalSockets = 8;

    public static void Apply(KestrelServerLimits limits)
    {
        limits.MaxRequestBodySize = BodyBytes;
        limits.MaxRequestBufferSize = 2 * BodyBytes;

        // Browsers send the cookies of every other program on localhost too.
        limits.MaxRequestHeadersTotalSize = 32 * 1024;
        limits.MaxRequestHeaderCount = 64;
        limits.RequestHeadersTimeout = TimeSpan.FromSeconds(10);
        limits.MaxConcurrentConnections = 256;
    }
}
