using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using Microsoft.Playwright;

namespace OnlineBci.Tests.Page;

/// <summary>The machine's Chromium, pointed at one service. It notes every error, and every request that goes elsewhere.</summary>
internal sealed partial class Chromium(IPlaywright playwright, IBrowser browser, Uri service) : IAsyncDisposable
{
    private static readonly string[] Offline =
        ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"];

    private readonly ConcurrentQueue<string> _complaints = new();

    public IEnumerable<string> Complaints => _complaints;

    /// <summary>The path of <c>chromium</c>. Skips the test where there is none.</summary>
    public static string Require() => Shared.RequireProgram("chromium");

    public static async Task<Chromium> LaunchAsync(string executable, OnlineBciProcess service)
    {
        Wait.Until(() => Address().IsMatch(service.Output), () => $"No address was printed:\n{service.Output}\n{service.Log}");
        Assertions.SetDefaultExpectTimeout((float)Wait.Patience.TotalMilliseconds);
        var playwright = await Playwright.CreateAsync();
        var browser = await playwright.Chromium.LaunchAsync(new() { ExecutablePath = executable, Args = Offline });
        return new(playwright, browser, new Uri(Address().Match(service.Output).Value));
    }

    /// <summary>Opens the page in a new tab of a laptop's size.</summary>
    public async Task<IPage> OpenAsync()
    {
        var context = await browser.NewContextAsync(new() { ViewportSize = new() { Width = 1366, Height = 768 } });
        context.SetDefaultTimeout((float)Wait.Patience.TotalMilliseconds);
        var page = await context.NewPageAsync();
        page.PageError += (_, error) => _complaints.Enqueue(error);
        page.Request += (_, request) => NoteIfForeign(request.Url);
        page.WebSocket += (_, socket) => NoteIfForeign(socket.Url);
        page.Console += (_, message) =>
        {
            if (message.Type is "error" or "warning")
            {
                _complaints.Enqueue($"{message.Location}: {message.Text}");
            }
        };
        await page.GotoAsync(service.AbsoluteUri);
        return page;
    }

    public async ValueTask DisposeAsync()
    {
        await browser.DisposeAsync();
        playwright.Dispose();
    }

    [GeneratedRegex(@"http://127\.0\.0\.1:\d+")]
    private static partial Regex Address();

    private void NoteIfForeign(string url)
    {
        if (new Uri(url).Authority != service.Authority)
        {
            _complaints.Enqueue($"A request went to {url}.");
        }
    }
}
