using System.Net;
using System.Text;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using OnlineBci.Api;

namespace OnlineBci.Tests.Api;

public sealed class GuardTests
{
    private const string App = "http://localhost:5173";
    private const string Token = "a-token-for-these-tests";

    [Fact]
    public async Task Other_sites_can_neither_read_nor_steer_the_service()
    {
        using var web = new WebClient(("Origins:0", App));
        string[] foreign =
        [
            "Host: site.example", "Host: localhost.site.example", "Host: 192.0.2.1",
            "Origin: http://site.example", "Origin: null", "Origin: http://127.0.0.1:1", $"Origin: {App}0",
            "Sec-Fetch-Site: cross-site", "Sec-Fetch-Site: same-site",
        ];

        foreach (var header in foreign)
        {
            Assert.All(["GET /", "GET /healthz", "GET /metrics", "POST /api/run/stop", "OPTIONS /api/model"], line =>
            {
                var reply = web.Ask(line, header);
                Assert.Equal((header, 403), (header, reply.Status));
                Assert.Empty(reply.Headers["Access-Control-Allow-Origin"]);
            });
            Assert.Equal((header, 403), (header, await web.HandshakeAsync("", header)));
        }

        Assert.Equal(200, web.Ask("GET /metrics", $"Origin: {web.Address}", "Sec-Fetch-Site: same-origin").Status);
        Assert.Equal(200, web.Ask("GET /metrics", "Host: LOCALHOST:1").Status);
        Assert.Equal(101, await web.HandshakeAsync("", $"Origin: {web.Address}"));
    }

    [Fact]
    public void A_link_on_another_site_may_open_the_page_but_nothing_else_and_not_in_a_frame()
    {
        using var web = new WebClient();
        int Follow(string line, string into) =>
            web.Ask(line, "Sec-Fetch-Site: cross-site", "Sec-Fetch-Mode: navigate", $"Sec-Fetch-Dest: {into}").Status;

        Assert.Equal(200, Follow("GET /", "document"));
        Assert.Equal([403, 403, 403], [Follow("GET /", "iframe"), Follow("GET /metrics", "document"), Follow("POST /", "document")]);
    }

    [Fact]
    public async Task A_listed_origin_gets_its_preflight_its_answers_and_its_errors()
    {
        using var web = new WebClient(("Origins:0", "HTTP://Localhost:5173/"), ("Token", Token));
        string[] app = [$"Origin: {App}", "Sec-Fetch-Site: cross-site"];

        var preflight = web.Ask("OPTIONS /api/model", [.. app, "Access-Control-Request-Method: PUT"]);
        Reply[] replies = [preflight, web.Ask($"GET /metrics?token={Token}", app), web.Ask("GET /metrics", app)];

        Assert.Equal([204, 200, 401], replies.Select(reply => reply.Status));
        Assert.All(replies, reply => Assert.Equal([App], reply.Headers["Access-Control-Allow-Origin"]));
        Assert.Contains("PUT", preflight.Headers["Access-Control-Allow-Methods"].Single());
        Assert.Equal(101, await web.HandshakeAsync($"?token={Token}", app));
    }

    [Fact]
    public async Task The_token_comes_by_header_query_or_cookie_and_stays_out_of_the_most_detailed_log()
    {
        using var web = new WebClient(
            ("Token", Token), ("Serilog:MinimumLevel:Default", "Verbose"), ("Serilog:MinimumLevel:Override:Microsoft", "Verbose"));

        var cookie = web.Ask($"GET /?token={Token}").Headers["Set-Cookie"].Single().Split("; ");

        Assert.Superset(new HashSet<string> { "httponly", "samesite=strict" }, cookie.ToHashSet());
        Assert.Equal(200, web.Ask("GET /metrics", $"Cookie: {cookie[0]}").Status);
        Assert.Equal(200, web.Ask("GET /metrics", $"Authorization: Bearer {Token}").Status);
        Assert.Equal(200, web.Ask("GET /healthz").Status);
        Assert.All(["/", "/readyz", "/metrics?token=", $"/?token={Token[..^1]}"], path => Assert.Equal(401, web.Ask($"GET {path}").Status));
        Assert.Equal(401, web.Ask("GET /", $"Cookie: {cookie[0]}x", "Authorization: Bearer wrong").Status);
        Assert.Equal((401, 101), (await web.HandshakeAsync(), await web.HandshakeAsync("", $"Cookie: {cookie[0]}")));

        web.Service.Services.GetRequiredService<ILogger<GuardTests>>().PageIsAt("the end of the test");
        web.Service.WaitForLog("the end of the test");
        Assert.DoesNotContain(Token, web.Service.Log);
    }

    [Theory]
    [InlineData("192.0.2.1", "192.0.2.1", true)]
    [InlineData("192.0.2.1", "192.0.2.2", false)]
    [InlineData("0.0.0.0", "192.0.2.2", true)]
    [InlineData("0.0.0.0", "site.example", false)]
    [InlineData("127.0.0.1", "[::1]", true)]
    public void A_host_is_the_services_own_only_if_it_listens_there(string listening, string host, bool own) =>
        Assert.Equal(own, SiteGuard.IsOwnHost(host, [new IPEndPoint(IPAddress.Parse(listening), 8765)]));

    [Fact]
    public void The_page_runs_only_its_own_scripts_and_reports_run_none()
    {
        using var web = new WebClient();

        var (page, report) = (web.Ask("GET /"), web.Ask("GET /reports/none.html"));

        Assert.Equal(["text/html; charset=utf-8"], page.Headers["Content-Type"]);
        Assert.Equal(["nosniff", "no-store"], [.. page.Headers["X-Content-Type-Options"], .. page.Headers["Cache-Control"]]);
        Assert.Matches("^default-src 'self';(?!.*unsafe).*frame-ancestors 'none'", page.Headers["Content-Security-Policy"].Single());
        Assert.Matches("^default-src 'none';(?!.*script).*frame-ancestors 'self'", report.Headers["Content-Security-Policy"].Single());
    }

    [Fact]
    public void A_bad_or_oversized_request_is_told_its_cause()
    {
        using var web = new WebClient();
        void Expect(int status, string phrase, Reply reply)
        {
            Assert.Equal(status, reply.Status);
            Assert.Contains(phrase, reply.Error);
        }

        Reply Put(string body, string type = "application/json") =>
            web.Ask("PUT /api/model", new StringContent(body, Encoding.UTF8, type), []);

        Expect(400, "JSON", Put("{\"name\": "));
        Expect(400, "$.name", Put("{\"name\": 3}"));
        Expect(415, "application/json", Put("{}", "text/plain"));
        Expect(413, "64 kB", Put($"{{\"name\": \"{new string('a', WebLimits.BodyBytes)}\"}}"));
        Expect(404, "nothing at this address", web.Ask("GET /appsettings.json"));
        Expect(404, "Choose from bci-", web.Ask("GET /readyz?amplifier=other"));
        Expect(405, "another method", web.Ask("POST /metrics"));
        Expect(400, "ws://", web.Ask("GET /api/decisions"));
        Assert.Equal(431, web.Ask("GET /", $"X-Padding: {new string('a', 40_000)}").Status);
    }
}
