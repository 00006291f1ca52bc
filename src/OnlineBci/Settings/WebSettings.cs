using System.Net;
using System.Text.RegularExpressions;

namespace OnlineBci.Settings;

/// <summary>Reads and checks <c>Urls</c>, <c>Origins</c> and <c>Token</c>.</summary>
internal static partial class WebSettings
{
    public const int DefaultPort = 8765;
    private const int ShortestToken = 16;

    /// <summary>The addresses that were asked for; none stands for the default.</summary>
    public static IPEndPoint[] Endpoints(AppSettings settings) => [.. Split(settings.Urls).Select(Endpoint).OfType<IPEndPoint>()];

    /// <summary>An origin as a browser writes it, or null if the text is more or less than an origin.</summary>
    public static string? Origin(string? text) =>
        Uri.TryCreate(text, UriKind.Absolute, out var uri) && IsBare(uri) && !uri.IsFile ? $"{uri.Scheme}://{uri.Authority}" : null;

    public static IEnumerable<string> Problems(AppSettings settings)
    {
        foreach (var url in Split(settings.Urls).Where(url => Endpoint(url) is null))
        {
            yield return $"The service cannot listen at '{url}'. "
                + $"Give --urls http://, an IP address or localhost, and a port, as in http://127.0.0.1:{DefaultPort}.";
        }

        foreach (var origin in settings.Origins.Where(origin => Origin(origin) is null))
        {
            yield return $"'{origin}' in Origins is not an origin. Give a scheme, host and port only, as in http://localhost:5173.";
        }

        var cure = $"Set Token, or the variable ONLINEBCI_Token, to {ShortestToken} or more random letters, digits, - or _.";
        if (!string.IsNullOrEmpty(settings.Token))
        {
            if (settings.Token.Length < ShortestToken || !TokenLetters().IsMatch(settings.Token))
            {
                yield return $"The Token is too short, or holds signs that an address cannot carry. {cure}";
            }
        }
        else if (Endpoints(settings).FirstOrDefault(endpoint => !IPAddress.IsLoopback(endpoint.Address)) is { } open)
        {
            yield return $"Other machines could reach http://{open}, and EEG is personal data. {cure}";
        }
    }

    private static string[] Split(string? urls) =>
        (urls ?? "").Split([';', ','], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);

    private static IPEndPoint? Endpoint(string url)
    {
        if (!Uri.TryCreate(Wildcard().Replace(url, "0.0.0.0"), UriKind.Absolute, out var uri) || uri.Scheme != "http" || !IsBare(uri))
        {
            return null;
        }

        return uri.Host == "localhost" ? new(IPAddress.Loopback, uri.Port)
            : IPAddress.TryParse(uri.IdnHost, out var address) ? new(address, uri.Port)
            : null;
    }

    /// <summary>Whether an address is a scheme, host and port, and no more.</summary>
    private static bool IsBare(Uri uri) => uri is { Host: not "", PathAndQuery: "/", Fragment: "", UserInfo: "" };

    [GeneratedRegex(@"(?<=://)[*+](?=:)")]
    private static partial Regex Wildcard();

    [GeneratedRegex(@"\A[A-Za-z0-9_.~-]+\z")]
    private static partial Regex TokenLetters();
}
