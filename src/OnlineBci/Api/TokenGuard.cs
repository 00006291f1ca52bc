using System.Security.Cryptography;
using System.Text;
using OnlineBci.Settings;

namespace OnlineBci.Api;

/// <summary>Where a token is set, asks every request but the liveness probe for it.</summary>
internal sealed class TokenGuard(RequestDelegate next, AppSettings settings)
{
    private const string Bearer = "Bearer ";

    public Task InvokeAsync(HttpContext context)
    {
        var request = context.Request;
        if (string.IsNullOrEmpty(settings.Token) || request.Path == "/healthz")
        {
            return next(context);
        }

        // A host's cookies are shared by all its ports, and two services must not overwrite each other's.
        var cookie = $"onlinebci-{context.Connection.LocalPort}";
        if (IsToken(request.Query["token"]))
        {
            context.Response.Cookies.Append(cookie, settings.Token, new() { HttpOnly = true, SameSite = SameSiteMode.Strict });
        }
        else if (!IsToken(BearerOf(request)) && !IsToken(request.Cookies[cookie]))
        {
            context.Response.Headers.WWWAuthenticate = "Bearer";
            throw new HttpProblem(401, "This service needs its token. Add ?token=TOKEN to the address, or send it as a Bearer token.");
        }

        return next(context);
    }

    private static string? BearerOf(HttpRequest request) =>
        (string?)request.Headers.Authorization is { } header && header.StartsWith(Bearer, StringComparison.OrdinalIgnoreCase)
            ? header[Bearer.Length..].Trim()
            : null;

    // Hashes are equally long, so the time taken does not even tell the token's length.
    private static byte[] Hash(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text));

    private bool IsToken(string? given) => given is not null && CryptographicOperations.FixedTimeEquals(Hash(given), Hash(settings.Token!));
}
