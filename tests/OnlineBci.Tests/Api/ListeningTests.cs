using System.Net;
using OnlineBci.Api;
using OnlineBci.Settings;

namespace OnlineBci.Tests.Api;

public sealed class ListeningTests
{
    private static IPEndPoint[] AnyPort => [new(IPAddress.Loopback, 0)];

    [Fact]
    public void A_taken_default_port_gives_way_to_another()
    {
        using var first = new Listeners(AnyPort);
        var port = first.Endpoints[0].Port;

        using var second = new Listeners([], defaultPort: port);

        Assert.Equal(port, second.TakenPort);
        Assert.NotEqual(first.Page, second.Page);
        Assert.Equal(IPAddress.Loopback, second.Endpoints.Single().Address);
    }

    [Fact]
    public void A_given_port_that_is_taken_is_refused_before_a_recording_is_begun()
    {
        using var other = new Listeners(AnyPort);
        using var folder = new TempFolder();

        OnlineBciProcess.Run("run", "--urls", other.Page, "--record", folder.File("run.xdf")).Refused(other.Page, "taken", "--urls");

        Assert.Empty(Directory.GetFiles(folder.Path));
    }

    [Fact]
    public void The_real_address_is_printed_and_logged_whatever_the_ASPNETCORE_variables_say()
    {
        string[] names = ["--stream", OnlineBciProcess.UniqueName("eeg"), "--output", OnlineBciProcess.UniqueName("bci")];
        using var service = OnlineBciProcess.Start(
            ["run", "--urls", "http://localhost:0", .. names], ("ASPNETCORE_URLS", "nonsense"), ("ASPNETCORE_PREFERHOSTINGURLS", "true"));
        service.WaitForLog("The page is at");

        var stopped = service.Stop().Succeeded();

        Assert.Matches(@"\AThe page is at http://127\.0\.0\.1:[1-9]\d+\z", stopped.Output);
        Assert.Contains(stopped.Output, stopped.Log);
    }

    [Theory]
    [InlineData("8765", null, "cannot listen at")]
    [InlineData("https://127.0.0.1:8765", null, "cannot listen at")]
    [InlineData("http://127.0.0.1:87650", null, "cannot listen at")]
    [InlineData("http://127.0.0.1:8765/page", null, "cannot listen at")]
    [InlineData("http://locahost:8765", null, "cannot listen at")]
    [InlineData("http://*:8765", null, "ONLINEBCI_Token")]
    [InlineData("http://[::]:8765", "", "ONLINEBCI_Token")]
    [InlineData("http://127.0.0.1:8765; http://192.0.2.1:8765", null, "Other machines could reach http://192.0.2.1:8765")]
    [InlineData("http://0.0.0.0:8765", "short", "too short")]
    public void A_bad_address_or_an_open_one_without_a_token_is_refused(string urls, string? token, string phrase) =>
        Assert.Contains(phrase, Assert.Single(AppSettingsValidator.Problems(new() { Urls = urls, Token = token })));

    [Theory]
    [InlineData("HTTP://LocalHost:0/;http://[::1]:8765", null)]
    [InlineData("http://+:8765", "sixteen-letters-0")]
    public void Loopback_needs_no_token_and_a_token_opens_the_rest(string urls, string? token) =>
        Assert.Empty(AppSettingsValidator.Problems(new() { Urls = urls, Token = token }));

    [Theory]
    [InlineData("*")]
    [InlineData("null")]
    [InlineData("localhost:5173")]
    [InlineData("http://localhost:5173/app")]
    public void Only_a_real_origin_can_be_listed(string origin) =>
        Assert.Contains("is not an origin", Assert.Single(AppSettingsValidator.Problems(new() { Origins = [origin] })));

    [Theory]
    [InlineData("9000")]
    [InlineData("127.0.0.1")]
    [InlineData("127.0.0.1:0")]
    [InlineData("127.0.0.1:90000")]
    public void OSC_needs_a_host_and_a_port(string target) =>
        Assert.Contains("a host and a port", Assert.Single(AppSettingsValidator.Problems(new() { Osc = target })));
}
