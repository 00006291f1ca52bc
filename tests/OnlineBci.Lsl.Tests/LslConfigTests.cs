using System.Net;
using OnlineBci.Lsl.Native;

namespace OnlineBci.Lsl.Tests;

public sealed class LslConfigTests
{
    internal const string Wide = """
        ; a lab that reaches far
        [lab]
        KnownPeers = {amp-pc, 192.0.2.7}
        SessionID = room 2
        [multicast]
        ResolveScope = global
        AddressesOverride = {239.1.2.3}
        TTLOverride = 9
        [ports]
        BasePort = 17000
        """;

    private static readonly LslScope?[] EveryScope = [null, LslScope.Machine, LslScope.Link, LslScope.Site];

    [Fact]
    public void Without_a_scope_the_file_holds()
    {
        var config = new LslConfig(Wide, null);
        Assert.Equal(["amp-pc", "192.0.2.7"], config.KnownPeers);
        Assert.Equal([IPAddress.Parse("239.1.2.3")], config.Addresses);
        Assert.Equal((9, 24), (config.Ttl, new LslConfig("", null).Ttl));
    }

    [Fact]
    public void The_machine_scope_keeps_only_the_session_and_ports()
    {
        var config = new LslConfig(Wide, LslScope.Machine);
        Assert.Empty(config.KnownPeers);
        Assert.Equal([IPAddress.Loopback], config.Addresses);

        var forLiblsl = new LslConfig(config.ToLiblslText(), null);
        Assert.Equal(("room 2", 17000, 0), (forLiblsl.SessionId, forLiblsl.Ports[0], forLiblsl.Ttl));
        Assert.Equal(["127.0.0.1"], forLiblsl.KnownPeers);
        Assert.Equal([IPAddress.Loopback], forLiblsl.Interfaces);
    }

    [Fact]
    public void The_link_scope_overrides_wider_addresses()
    {
        var config = new LslConfig(Wide, LslScope.Link);
        Assert.Equal((1, 5), (config.Ttl, config.Addresses.Count));
    }

    [Theory]
    [InlineData("[lab] ; note\nSessionID = a", null)]
    [InlineData("lab.SessionID = a\n  ; x = 1\n# y = 2\n=z", null)]
    [InlineData("\uFEFF; x = 1\r\n[lab]\r\n\tSessionID=a\r\n", null)]
    [InlineData("[lab]\nSessionID = a\n[ports]\nPortRange = 32 ; note", null)]
    [InlineData("[lab]\nSessionID = a\n[ports]\nBasePort = 99999", "Line 4 sets BasePort")]
    [InlineData("[lab]\nSessionID = a\nKnownPeers = amp-pc", "Line 3 sets KnownPeers to 'amp-pc', which LSL reads as an empty list")]
    [InlineData("[lab]\nSessionID = a\nknownpeers = {amp-pc}", "Line 3 has no effect")]
    [InlineData("[lab]\nSessionID = a\n[ports]\nAllowRandomPorts = true", "reads as 0")]
    public void A_file_that_liblsl_takes_holds_in_every_scope(string text, string? warning) => Assert.All(EveryScope, scope =>
    {
        var setup = Setup(scope, text);
        Assert.Equal(("a", 32, null), (setup.SessionId, setup.Ports.Count, setup.Refusal));
        Assert.Equal(warning is null ? 0 : 1, setup.Warnings.Count);
        Assert.All(setup.Warnings, given => Assert.Contains(warning!, given));
        Assert.Equal("a", new LslConfig(setup.Config.ToLiblslText(), null).SessionId);
    });

    [Theory]
    [InlineData("\uFEFF[log]", "Line 1 starts with a byte-order mark")]
    [InlineData("[\0l\0o\0g\0]\0\n\0", "Line 2 is in UTF-16")]
    [InlineData("\n ; note", "Line 2 is an indented comment")]
    [InlineData(" [log]", "Line 1 is an indented section")]
    [InlineData("[log", "Line 1 has no closing bracket")]
    [InlineData("# note", "Line 1 is not [section]")]
    [InlineData("x = ", "Line 1 has no value")]
    [InlineData("x = 1\nx = 1", "Line 2 sets x again")]
    [InlineData("[log]\nlevel = 10", "Line 2 sets level to '10'")]
    [InlineData("[ports]\nIPv6 = allow ; note", "Line 2 sets IPv6")]
    [InlineData("[multicast]\nLinkAddresses = {224.1}", "Line 2 sets LinkAddresses")]
    public void A_file_that_liblsl_discards_gives_way_to_the_next(string text, string warning) => Assert.All(EveryScope, scope =>
    {
        var setup = Setup(scope, $"{text}\n[lab]\nSessionID = a", "[lab]\nSessionID = next");
        Assert.Equal(("next", null), (setup.SessionId, setup.Refusal));
        Assert.Contains(warning, Assert.Single(setup.Warnings));
    });

    [Theory]
    [InlineData("\uFEFF[multicast]\nResolveScope = machine")]
    [InlineData("[multicast]\rResolveScope = machine\r")]
    [InlineData("[multicast]\nresolvescope = machine")]
    [InlineData("[Multicast]\nResolveScope = machine")]
    [InlineData("ResolveScope = machine")]
    [InlineData("[multicast]\nResolveScope = room")]
    [InlineData("# note\n[multicast]\nTTLOverride = 0")]
    public void A_bound_on_the_reach_that_liblsl_misses_is_an_error_unless_a_scope_is_given(string text)
    {
        Assert.Matches(@"lsl_api0\.cfg.*Line \d", Setup(null, text).Refusal);
        Assert.Equal(("machine", null), (Setup(LslScope.Machine, text).Scope, Setup(LslScope.Machine, text).Refusal));
    }

    [Fact]
    public void A_bad_address_that_only_the_scope_uses_does_not_reach_liblsl()
    {
        var setup = Setup(LslScope.Link, "[multicast]\nResolveScope = machine\nLinkAddresses = {nowhere}\nIPv6MulticastGroup = x");
        Assert.Equal(2, setup.Warnings.Count);
        Assert.Equal(new LslConfig("", LslScope.Link).Addresses, new LslConfig(setup.Config.ToLiblslText(), null).Addresses);
    }

    [Fact]
    public void A_file_past_the_limit_is_refused() =>
        Assert.Contains("limit", Setup(null, new string(';', LslLimits.ConfigChars + 1)).Refusal);

    [Fact]
    public void The_environment_names_the_first_libraries_to_try() =>
        Assert.Equal(["LSL_LIB", "PYLSL_LIB"], LiblslLoader.Candidates(name => name).Take(2));

    private static LslSetup Setup(LslScope? scope, params string[] texts)
    {
        using var folder = new TempFolder();
        var paths = texts.Select((_, index) => folder.File($"lsl_api{index}.cfg")).ToList();
        foreach (var (path, text) in paths.Zip(texts))
        {
            File.WriteAllText(path, text);
        }

        return new(paths, scope);
    }
}
