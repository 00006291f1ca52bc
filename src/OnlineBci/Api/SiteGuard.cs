using System.Net;
using OnlineBci.Settings;

namespace OnlineBci.Api;

/// <summary>Keeps other sites, which the operator's browser may have open, from reading or steering the service.</summary>
internal sealed class SiteGuard(RequestDelegate next, AppSettings settings, Listeners listeners)
{
    private const string PagePolicy =
        "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'";

    private const string ReportPolicy =
        "default-src 'none'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'self'";

    private readonly HashSet<string?> _origins = new(settings.Origins.Select(WebSettings.Origin), StringComparer.OrdinalIgnoreCase);

    /// <summary>Whether a Host header names this service, and not a site whose name has been pointed at it (DNS rebinding).</summary>
    public static bool IsOwnHost(string host, IEnumerable<IPEndPoint> endpoints)
    {
        var everywhere = endpoints.Any(endpoint => Listeners.IsEverywhere(endpoint.Address));
        if (IPAddress.TryParse(host, out var address))
        {
            return everywhere || IPAddress.IsLoopback(address) || endpoints.Any(endpoint => endpoint.Address.Equals(address));
        }

        return Same(host, "localhost") || (everywhere && Same(host, Environment.MachineName));
    }

    public Task InvokeAsync(HttpContext context)
    {
        var request = context.Request;
        var reply = context.Response.Headers;
        Protect(reply, request.Path.StartsWithSegments("/reports"));
        if (!IsOwnHost(request.Host.Host, listeners.Endpoints))
        {
            throw new HttpProblem(403, "The Host header does not name this service. Use localhost, or the IP address given in --urls.");
        }

        string? origin = request.Headers.Origin;
        if (origin is not null && _origins.Contains(origin))
        {
            reply.AccessControlAllowOrigin = origin;
            if (HttpMethods.IsOptions(request.Method))
            {
                return AnswerPreflight(context.Response);
            }
        }
        else if ((origin is not null && !Same(origin, $"http://{request.Host.Value}"))
            || (IsFromAnotherSite(request) && !OpensPage(request)))
        {
            throw new HttpProblem(403, "Requests from other sites are refused. To let an app in, list its origin in the setting Origins.");
        }

        return next(context);
    }

    private static void Protect(IHeaderDictionary reply, bool isReport)
    {
        reply.ContentSecurityPolicy = isReport ? ReportPolicy : PagePolicy;
        reply.XFrameOptions = isReport ? "SAMEORIGIN" : "DENY";
        reply.XContentTypeOptions = "nosniff";
        reply.CacheControl = "no-store";
        reply["Cross-Origin-Resource-Policy"] = "same-origin";

        // With no-referrer, the page's own beacons would come with the origin "null".
        reply["Referrer-Policy"] = "same-origin";
    }

    private static Task AnswerPreflight(HttpResponse response)
    {
        response.StatusCode = StatusCodes.Status204NoContent;
        response.Headers.AccessControlAllowMethods = "GET, POST, PUT, DELETE";
        response.Headers.AccessControlAllowHeaders = "Authorization, Content-Type";
        response.Headers.AccessControlMaxAge = "600";
        return Task.CompletedTask;
    }

    // Images and scripts are fetched with no Origin. "same-site" is foreign too: it is any other port of this host.
    private static bool IsFromAnotherSite(HttpRequest request) =>
        (string?)request.Headers["Sec-Fetch-Site"] is not (null or "same-origin" or "none");

    private static bool OpensPage(HttpRequest request) =>
        HttpMethods.IsGet(request.Method) && request.Path == "/"
        && request.Headers["Sec-Fetch-Mode"] == "navigate" && request.Headers["Sec-Fetch-Dest"] == "document";

    private static bool Same(string a, string b) => a.Equals(b, StringComparison.OrdinalIgnoreCase);
}
